"""The look that all figures share, and how one becomes an image on the page."""

import base64
import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, to_hex
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

# Okabe and Ito's palette. No figure relies on it alone: dashes, shapes, hatches or labels say the same.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"
COLOURS = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY)
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
INK, GREY, FAINT = "#1c2733", "#5b6875", "#e4e8ec"

WIDE_IN, HALF_IN = 10.4, 5.0
_PIXELS_PER_INCH = 100
_LONGEST_LABEL = 22

_STYLE: dict[str, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#aab3bc",
    "axes.grid": True,
    "axes.labelcolor": GREY,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "date.converter": "concise",
    "font.size": 9,
    "grid.color": FAINT,
    "hatch.linewidth": 0.7,
    "legend.frameon": False,
    "savefig.format": "svg",
    "svg.fonttype": "none",  # the browser sets the text, so names show in any script that it has a font for
    "svg.hashsalt": "posydon",  # the same figure gives the same bytes
    "text.color": INK,
    "text.parse_math": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
}
_SVG_STYLE_TAG = b'<style type="text/css">'
_PAGE_FONT = b"text{font-family:system-ui,sans-serif!important}"


@dataclass(frozen=True)
class Image:
    """A figure as a data URI, with its size in CSS pixels."""

    uri: str
    width: int
    height: int


@contextmanager
def drawing(width_in: float, height_in: float) -> Iterator[Figure]:
    """Yield an empty figure. Draw it and call `to_image` within the block, where the style holds."""
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        yield Figure(figsize=(width_in, height_in), layout="constrained")


def to_image(figure: Figure) -> Image:
    """Render a figure as SVG."""
    # Left to savefig, the layout would cost a second drawing of the whole figure.
    ConstrainedLayoutEngine().execute(figure)
    figure.set_layout_engine(None)
    file = io.BytesIO()
    figure.savefig(file, dpi=150, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = file.getvalue().replace(_SVG_STYLE_TAG, _SVG_STYLE_TAG + _PAGE_FONT, 1)
    width, height = (round(inches * _PIXELS_PER_INCH) for inches in figure.get_size_inches())
    return Image(f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}", width, height)


def label(name: str) -> str:
    """Fit a user's name on one short line, keeping both its ends. XML cannot hold control characters."""
    text = "".join(character if character.isprintable() else " " for character in name)
    half = _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[: half - 1]}\N{HORIZONTAL ELLIPSIS}{text[-half:]}"


def name_rows(axes: Axes, names: Sequence[str]) -> None:
    """Label rows 0, 1, ... from the top down."""
    axes.set_yticks(range(len(names)), [label(name) for name in names], color=INK)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y", visible=False)


def tint(colours: Colormap, position: float) -> str:
    """Return a colour map's colour at a position from 0 to 1, for CSS."""
    return to_hex(colours(float(position)))
