"""The entry point: find the command, run it, and turn what went wrong into one message."""

import argparse
import io
import logging
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module

from posydon_pipelines import __version__
from posydon_pipelines.cli import commands
from posydon_pipelines.cli.options import add_workspace_options
from posydon_pipelines.errors import InputError

EXIT_STORAGE, EXIT_BAD_INPUT, EXIT_INTERRUPTED = 1, 2, 130


def build_parser() -> argparse.ArgumentParser:
    """Return the parser, with a subcommand for each module in ``commands``."""
    parser = argparse.ArgumentParser(
        prog="posydon",
        description="Daily maintenance and yaw plans for offshore wind farms. Start with `posydon demo`.",
    )
    parser.add_argument("--version", action="version", version=f"posydon-pipelines {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{found.name}")
        description = module.__doc__ or ""
        summary = description.partition("\n")[0].replace("%", "%%")  # argparse formats help with %
        subparser = subparsers.add_parser(found.name.replace("_", "-"), help=summary, description=description)
        module.add_arguments(subparser)
        if found.name != "solve":
            add_workspace_options(subparser)
        subparser.set_defaults(execute=module.execute)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    args = build_parser().parse_args(argv)
    # The arrays are small: extra BLAS threads cost time, and make sums depend on the machine.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a turbine's name need not fit the console's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    _log_to_stderr()
    try:
        args.execute(args)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), EXIT_BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("Interrupted. What was committed is kept; run it again to resume.", EXIT_INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        return _fail(f"{error}. The workspace keeps its last good state.", EXIT_STORAGE)
    return 0


class _StderrHandler(logging.Handler):
    """Looks up standard error on each record, so that a progress bar can redirect it."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr)


def _log_to_stderr() -> None:
    logger = logging.getLogger("posydon_pipelines")
    logger.setLevel(logging.INFO)
    logger.handlers = [_StderrHandler()]


def _fail(message: str, code: int) -> int:
    print(f"posydon: {message}", file=sys.stderr)
    return code
