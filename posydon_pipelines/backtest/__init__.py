"""Rolling backtests: plan a day, play it against the recorded weather and simulated lives, and go on."""
