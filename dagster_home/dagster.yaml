# Copied into each workspace's dagster_home/ the first time that Dagster is used there.
telemetry:
  enabled: false
nux:
  enabled: false

# Capturing standard error would hide the progress bar. Messages reach the event log instead.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
python_logs:
  managed_python_loggers: [posydon_pipelines]
  python_log_level: INFO

# Runs take turns on the workspace's lock, which, unlike a pool's slot, a killed run gives back.
concurrency:
  runs:
    max_concurrent_runs: 4
