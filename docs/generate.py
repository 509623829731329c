"""Writes the pages that mirror the code: ``make docs``. A test fails when they are out of date."""

import tempfile
from pathlib import Path

from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.writing import toml_value
from posydon_pipelines.warehouse import Warehouse

MARK = "<!-- Below this line, written by `make docs`. -->"


def settings_reference() -> list[str]:
    """Return a table for each section of farm.toml."""
    lines = []
    for name, section in Settings():
        lines += ["", f"## `[{name}]`", "", (section.__doc__ or "").splitlines()[0], ""]
        lines += ["| Setting | Default | Meaning |", "| --- | --- | --- |"]
        for key, value in section:
            shown = float(f"{value:.6g}") if isinstance(value, float) else value
            default = "unset" if value is None else f"`{toml_value(shown)}`"
            lines.append(f"| `{key}` | {default} | {type(section).model_fields[key].description} |")
    return lines


def tables_reference() -> list[str]:
    """Return a table for each table and view of a new database."""
    with tempfile.TemporaryDirectory() as folder, Warehouse(Path(folder)).session() as db:
        columns = db.query("schema_columns").sort("name", maintain_order=True)
    lines = []
    for (name, comment), rows in columns.group_by("name", "comment", maintain_order=True):
        lines += [
            "",
            f"### `{name}`",
            "",
            str(comment),
            "",
            "| Column | Type | Meaning |",
            "| --- | --- | --- |",
        ]
        described = rows.select("column_name", "data_type", "column_comment").iter_rows()
        lines += [f"| `{column}` | {kind} | {text} |" for column, kind, text in described]
    return lines


def pages() -> dict[Path, str]:
    """Return each page as it should be: its own opening, then the reference."""
    folder = Path(__file__).parent
    references = {folder / "settings.md": settings_reference(), folder / "tables.md": tables_reference()}
    return {
        path: "\n".join([path.read_text(encoding="utf-8").partition(MARK)[0] + MARK, *lines, ""])
        for path, lines in references.items()
    }


if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text, encoding="utf-8")
