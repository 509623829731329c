"""Degradation priors and power curves fitted to an operator's records, each with its own check."""
