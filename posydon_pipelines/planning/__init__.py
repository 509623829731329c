"""From what is known on a morning to that day's plan; backtests and live planning share all of it."""
