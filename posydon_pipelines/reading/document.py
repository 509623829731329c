"""A file opened once, so that several formats can look at it."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.columns import ReadOptions
from posydon_pipelines.reading.delimited import text_sheets
from posydon_pipelines.reading.sheets import Sheet
from posydon_pipelines.reading.text import decode, read_bytes
from posydon_pipelines.reading.typed import excel_sheets, parquet_sheet

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Document:
    """A file's content.

    Attributes:
        path: Where it was read from.
        sha256: Digest of the content, after decompression.
        text: The decoded text; empty for Excel and Parquet.
        sheets: The grids of cells that it can be read as.
        options: What settles its ambiguities.
    """

    path: Path
    sha256: str
    text: str
    sheets: list[Sheet]
    options: ReadOptions

    @cached_property
    def json(self) -> Any:
        """The parsed JSON, or None if the text does not start like JSON."""
        start = "".join(self.text[:1000].split())
        if not start.startswith(('{"', "[{", "{}", "[]")):
            return None
        try:
            return json.loads(self.text)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{self.path}: the JSON is damaged or cut short ({error}). Download it again."
            ) from None


def open_document(path: Path, options: ReadOptions) -> Document:
    """Read a text, Excel or Parquet file, gzipped or not, whatever its name."""
    content, name, text = read_bytes(path), str(path), ""
    if content.startswith(_WORKBOOK_MARKS):
        sheets = excel_sheets(content, name)
    elif content.startswith(b"PAR1"):
        sheets = [parquet_sheet(content, name)]
    else:
        text = decode(content, name, options.encoding)
        if not text or text.isspace():
            raise InputError(f"{path} is empty. Export or download it again.")
        sheets = text_sheets(text, name)
    return Document(path, hashlib.sha256(content).hexdigest(), text, sheets, options)
