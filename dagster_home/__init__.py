"""The Dagster instance configuration that each workspace receives."""
