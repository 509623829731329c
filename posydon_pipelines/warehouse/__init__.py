"""DuckDB storage: a private working database, its migrations, and the snapshots that readers get."""

from posydon_pipelines.warehouse.database import Database
from posydon_pipelines.warehouse.store import Warehouse

__all__ = ["Database", "Warehouse"]
