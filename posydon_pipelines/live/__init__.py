"""Planning a real farm's day from the operator's own turbines, readings, work log and overrides."""
