"""Progress of long work, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

_LINE_EVERY_S = 5.0
_BAR_WIDTH = 30


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each number of steps done.

    A terminal gets a live bar, and a log gets a line every few seconds.
    """
    if total == 0 or not sys.stderr.isatty():
        yield _logged_bar(label, total)
        return
    columns = (TextColumn(f"{label:<10}"), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as progress:
        task = progress.add_task(label, total=total)
        yield lambda steps: progress.advance(task, steps)


def _logged_bar(label: str, total: int) -> Callable[[int], None]:
    done, shown_at = 0, time.monotonic()

    def advance(steps: int) -> None:
        nonlocal done, shown_at
        done += steps
        if done == total or time.monotonic() - shown_at >= _LINE_EVERY_S:
            bar = "#" * (_BAR_WIDTH * done // total)
            print(f"{label:<10} [{bar:<{_BAR_WIDTH}}] {done}/{total}", file=sys.stderr, flush=True)
            shown_at = time.monotonic()

    return advance
