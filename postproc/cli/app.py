"""Registers the commands."""

import atexit
import gc
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from postproc.cli.arguments import as_meant
from postproc.cli.console_encoding import spell_what_cannot_be_printed
from postproc.cli.options import helped
from postproc.version import __version__

COMMANDS = ("check", "audit", "inspect", "init", "compare", "batch", "demo", "ui")

app = typer.Typer(
    help=helped("postproc"),
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for name in COMMANDS:
    app.command(name, help=helped(name), short_help=helped(name))(import_module(f"postproc.cli.{name}_command").run)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"postproc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=helped("version"))
    ] = False,
) -> None:
    pass


def main() -> None:
    spell_what_cannot_be_printed()
    # A run makes many small objects and frees few, so frequent collections only cost time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    # The matrices are small; numpy's idle threads would only compete with those that read the files.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Else pydantic reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    app(as_meant(sys.argv[1:]), prog_name="postproc", windows_expand_args=False)
