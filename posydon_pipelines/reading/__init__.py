"""The one layer through which files are read, however people saved them.

``text`` unpacks and decodes, ``delimited`` and ``typed`` make sheets of cells, ``headers`` and ``body`` find
the wanted ones, ``units``, ``numbers`` and ``times`` interpret them, and ``table`` joins these steps.
"""

from typing import TYPE_CHECKING

from posydon_pipelines.reading.columns import ROW, Column, ReadOptions
from posydon_pipelines.reading.text import read_text

__all__ = ["ROW", "Column", "ReadOptions", "read_table", "read_text"]

if TYPE_CHECKING:
    from posydon_pipelines.reading.table import read_table
else:

    def __getattr__(name: str) -> object:
        """Import Polars only when a table is read: every command loads farm.toml through this package."""
        if name != "read_table":
            raise AttributeError(name)
        from posydon_pipelines.reading.table import read_table

        return read_table
