"""Lets ``python -m posydon_pipelines.cli`` stand in for ``posydon``."""

import sys

from posydon_pipelines.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
