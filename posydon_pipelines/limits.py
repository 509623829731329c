"""Sizes beyond which input is refused. Each is well above real use."""

MAX_FILE_BYTES = 1_000_000_000  # after decompression
MAX_TURBINES = 2_000
MAX_SCENARIOS = 2_000
MAX_TURBINE_SCENARIOS = 500_000  # their product, which sets a solve's memory
MAX_OUTLOOK_DAYS = 30
MAX_YAW_LEVELS = 31
MAX_BACKTEST_DAYS = 20_000
MAX_SEEDS = 1_000
