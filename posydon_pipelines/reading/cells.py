"""One column's cells, with enough context to name a bad one."""

from dataclasses import dataclass

import polars as pl

from posydon_pipelines.errors import InputError


@dataclass(frozen=True)
class Cells:
    """Trimmed text, null where empty.

    Attributes:
        file: The file's name, for messages.
        heading: The column's heading, as written.
        unit: The unit that the heading or a row of units states, or an empty string.
        rows: Each cell's row in the file.
        values: The cells.
    """

    file: str
    heading: str
    unit: str
    rows: pl.Series
    values: pl.Series

    def refuse(self, is_bad: pl.Series, complaint: str) -> None:
        """Raise for the first bad cell, if any. The complaint follows the cell's quoted value."""
        if not is_bad.any():
            return
        at = is_bad.arg_true()[0]
        value = self.values[at]
        shown = "the cell" if value is None else repr(value[:60])
        raise InputError(f"{self.file}, row {self.rows[at]}, column {self.heading!r}: {shown} {complaint}")
