"""Daily maintenance and yaw plans for offshore wind farms; docs/architecture.md maps the subpackages."""

__version__ = "0.1.0"
