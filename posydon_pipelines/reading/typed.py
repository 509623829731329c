"""Excel, Parquet and JSON values as sheets."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

import polars as pl

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.columns import ROW
from posydon_pipelines.reading.sheets import HEAD_ROWS, Sheet
from posydon_pipelines.reading.text import check_size

_CELL_BYTES = 8  # what a typed cell counts towards the size limit


def excel_sheets(content: bytes, name: str) -> list[Sheet]:
    """Return every worksheet of a workbook."""
    import fastexcel

    with _refusing_damage(name, "an Excel workbook", fastexcel.FastExcelError):
        if content.startswith(b"PK"):
            _check_workbook_size(content, name)
        book = fastexcel.read_excel(content)
        load = partial(book.load_sheet, header_row=None, skip_rows=0)
        grids = [
            _exact_cells(load(sheet, dtypes="string").to_polars(), load(sheet, dtypes="float").to_polars())
            for sheet in book.sheet_names
        ]
    return [
        Sheet(grid.head(HEAD_ROWS).fill_null("").rows(), partial(_typed_body, grid, 0))
        for grid in grids
        if grid.width
    ]


def _check_workbook_size(content: bytes, name: str) -> None:
    """Check the unpacked size, and each sheet's extent: one stray far cell makes a huge grid."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), name)
        for member in archive.namelist():
            with archive.open(member) as file:
                extent = re.search(rb'<dimension ref="\w+:([A-Z]{1,3})(\d{1,8})"', file.read(4096))
            if extent:
                columns = sum((letter - 64) * 26**place for place, letter in enumerate(extent[1][::-1]))
                check_size(columns * int(extent[2]) * _CELL_BYTES, name)


def _exact_cells(texts: pl.DataFrame, numbers: pl.DataFrame) -> pl.DataFrame:
    """Restore the digits that are lost when a numeric cell is read as text."""
    return pl.select(
        pl.when(text.cast(pl.Float64, strict=False) != number)
        .then(number.cast(pl.String))
        .otherwise(text)
        .alias(text.name)
        for text, number in zip(texts, numbers, strict=True)
    )


def parquet_sheet(content: bytes, name: str) -> Sheet:
    """Return a Parquet file's columns, those of nested or binary types apart."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    with _refusing_damage(name, "a Parquet file", pa.ArrowException):
        file = pq.ParquetFile(io.BytesIO(content))
        meta = file.metadata
        check_size(meta.num_rows * meta.num_columns * _CELL_BYTES, name)
        check_size(sum(meta.row_group(group).total_byte_size for group in range(meta.num_row_groups)), name)
        table = file.read()
        table.validate(full=True)
        frame = pl.DataFrame(table)
    plain = [
        column
        for column in frame
        if not column.dtype.is_nested() and column.dtype not in (pl.Binary, pl.Duration, pl.Object)
    ]
    return _named_sheet(plain)


def json_sheet(columns: Mapping[str, Sequence[object]]) -> Sheet:
    """Return equally long lists of JSON values as a sheet."""

    def text(value: object) -> str:
        return str(value).encode(errors="replace").decode()  # JSON can hold half a character

    return _named_sheet(
        [
            pl.Series(text(name), [None if value is None else text(value) for value in values], pl.String)
            for name, values in columns.items()
        ]
    )


def _named_sheet(columns: Sequence[pl.Series]) -> Sheet:
    grid = pl.DataFrame({str(position): column for position, column in enumerate(columns)})
    return Sheet([[column.name for column in columns]], partial(_typed_body, grid, 1))


def _typed_body(
    grid: pl.DataFrame, rows_outside: int, skip: int, _width: int, wanted: Sequence[int]
) -> pl.DataFrame:
    skip -= rows_outside
    cells = grid.slice(skip).select(pl.nth(at).cast(pl.String).alias(str(at)) for at in wanted)
    return cells.with_row_index(ROW, offset=skip + 1)


@contextmanager
def _refusing_damage(name: str, kind: str, library_error: type[Exception]) -> Iterator[None]:
    zip_errors = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)
    polars_errors = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
    try:
        yield
    except (library_error, OSError, ValueError, *zip_errors, *polars_errors):
        raise InputError(
            f"{name} starts like {kind} but cannot be read as one: it is damaged, locked by a password "
            "or another kind of archive. Unpack it, or save it again."
        ) from None
