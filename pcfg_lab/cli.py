"""The `pcfg-lab` command. Each module of `pcfg_lab.commands` adds its commands with `register(app)`."""

import importlib
import pkgutil
import sys

import typer

from . import commands
from .errors import PcfgError

app = typer.Typer(
    help="A course and a toolkit for parsing with probabilistic context-free grammars.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in pkgutil.iter_modules(commands.__path__):
    if not module.name.startswith("_"):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)


def main() -> None:
    """Run the command line, and turn errors caused by input into a message and an exit code."""
    try:
        app(prog_name="pcfg-lab")
    except PcfgError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
