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
from .boolean import boolean
from .inspect import inspect
from .options import NOT_AN_OPTION, printable
from .ovals import ovals
from .overlay import dissolve, overlay
from .region import region
from .signals import Terminated

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
for command in (arrange, inspect, analyze, region, boolean, overlay, dissolve, ovals):
    app.command()(command)

# What is taken for an option, known or not. No equation in x and y is spelled like the last kind.
_OPTION = re.compile(r"-(?:$|o|-(?:$|[a-zA-Z]{2})|-?[a-wA-W][\w-]*(?:=[\w.]*)?$)")
# With other variables, any letter may follow an equation's minus sign.
_PLAIN_OPTION = re.compile(r"-(?:$|o|h$|-(?:$|[a-zA-Z]{2}))")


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
    given = sys.argv[1:] if arguments is None else arguments
    option = _PLAIN_OPTION if any(word.startswith("--variables") for word in given) else _OPTION
    words = [_marked(word, option) for word in given]
    try:
        status = app(words, prog_name="curvemap", standalone_mode=False)
        sys.stdout.flush()
    except CurvemapError as error:
        return _fail(str(error))
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except Terminated as ending:
        return ending.status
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


def _marked(word: str, option: re.Pattern[str]) -> str:
    """An equation or a file's name may start with a minus sign."""
    if not word.startswith("-"):
        return word
    is_file = word not in ("-", "-h") and not word.startswith(("-o", "--")) and os.path.exists(word)
    return NOT_AN_OPTION + word if is_file or not option.match(word) else word


def _fail(message: str) -> int:
    line = " ".join(message.replace(NOT_AN_OPTION + "-", "-").splitlines())
    print(f"curvemap: error: {printable(line)}", file=sys.stderr)
    return 2
