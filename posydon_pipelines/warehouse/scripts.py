"""The SQL and the comments that ship in ``sql/``."""

import re
import tomllib
from functools import cache
from importlib.resources import files


def read_scripts(pattern: str) -> dict[str, str]:
    """Return the text of each file whose whole name matches a regular expression, in name order."""
    found = (file for file in files("posydon_pipelines.sql").iterdir() if re.fullmatch(pattern, file.name))
    return {file.name: file.read_text(encoding="utf-8") for file in sorted(found, key=lambda file: file.name)}


def migrations() -> list[str]:
    """Return the numbered migrations; the nth brings a database to format n."""
    return list(read_scripts(r"\d{3}_.*\.sql").values())


def views() -> list[str]:
    """Return the scripts that define the views."""
    return list(read_scripts(r"views_.*\.sql").values())


@cache
def statements() -> dict[str, str]:
    """Return the statements of ``queries_*.sql``, each under the name in its ``-- name:`` line."""
    parts = re.split(r"^-- name: (\w+)\n", "\n".join(read_scripts(r"queries_.*\.sql").values()), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def catalog() -> tuple[dict[str, str], dict[str, str]]:
    """Return the comments on tables and views, and those on columns.

    A column is keyed as ``table.column`` or, if it means the same everywhere, by its name alone.
    """
    tables: dict[str, str] = {}
    columns: dict[str, str] = {}
    for text in read_scripts(r"catalog_.*\.toml").values():
        entries = tomllib.loads(text)
        tables |= entries.get("tables", {})
        columns |= entries.get("columns", {})
    return tables, columns
