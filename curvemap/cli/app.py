"""Joins the commands, and turns every user error into one line and exit status 2."""

import io
import os
import re
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Annotated

import typer

from ..errors import CurvemapError
from .analyze import analyze
from .arrange import arrange
from .options import NOT_AN_OPTION
from .ovals import ovals
from .region import region

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
for command in (arrange, analyze, region, ovals):
    app.command()(command)

_SHORT_OPTION = re.compile(r"-(?:$|h$|o|-(?:$|[a-zA-Z]{2}))")


@app.callback(invoke_without_command=True)
def _program(
    context: typer.Context,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Exact topology and planar maps of curves, for GIS and CAD."""
    if show_version:
        print(f"curvemap {version('curvemap')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        raise CurvemapError("give a command: see curvemap --help")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # An equation may start with a minus sign.
    words = [
        NOT_AN_OPTION + word if word.startswith("-") and not _SHORT_OPTION.match(word) else word
        for word in (sys.argv[1:] if arguments is None else arguments)
    ]
    try:
        status = app(words, prog_name="curvemap", standalone_mode=False)
        sys.stdout.flush()
    except CurvemapError as error:
        return _fail(str(error))
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except BrokenPipeError:
        # Otherwise Python fails again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _fail(f"cannot write the output: {error.strerror}")
    except Exception as error:
        # typer's usage errors have no public class in all of its versions.
        if not hasattr(error, "format_message"):
            raise
        return _fail(error.format_message())
    return status or 0


def _fail(message: str) -> int:
    line = " ".join(message.replace(NOT_AN_OPTION + "-", "-").splitlines())
    print(f"curvemap: error: {line}", file=sys.stderr)
    return 2
