"""The list of commands, and how one is run and its warnings and errors are shown."""

import logging
import sys
import warnings
from importlib import import_module
from typing import Annotated, Any

import typer

from ..base.errors import InputError, InputWarning
from ..base.phrases import Phrase
from ..output.console import respell_on_streams, without_controls
from ..output.remarks import gathered_warnings
from ..output.words import language
from ..version import __version__
from .options import expanded

# Each is a module, with a function of its name or, for a group, with one for each member.
_COMMANDS = (
    *("verify", "energy", "pushover", "run", "check", "loop", "record", "spectrum", "cycles"),
    *("wave", "select", "ductility", "compare", "strengthen", "dampers", "braces", "connection"),
    *("ida", "study", "report", "export", "example", "fatigue", "fit"),
)
_GROUPS = {"fatigue": ("beam", "column"), "fit": ("pushover", "cyclic")}
_WITHOUT_SPRINGS = "record", "connection", "example", "fatigue"
_SETTINGS: dict[str, Any] = {"no_args_is_help": True, "rich_markup_mode": None}


def _print_version(asked: bool) -> None:
    if asked:
        print(f"tsuriai {__version__}")
        raise typer.Exit


def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Check closed-form seismic design against real ground motions.

    Start with: tsuriai verify example:steel9-bare --match
    """


def app_for(wanted: str | None = None) -> typer.Typer:
    """Return the program with the wanted command alone, which starts sooner, or else with all."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, **_SETTINGS)
    app.callback()(_about)
    for name in [wanted] if wanted and wanted in _COMMANDS else _COMMANDS:
        module, group = import_module(f".{name}", __package__), app
        if name in _GROUPS:
            group = typer.Typer(help=module.__doc__, **_SETTINGS)
            app.add_typer(group, name=name)
        for member in _GROUPS.get(name, [name]):
            command = getattr(module, member)
            group.command()(expanded(command, has_springs=name not in _WITHOUT_SPRINGS))
    return app


class _ToStandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(Phrase(record.getMessage()), file=sys.stderr, flush=True)


def run_command(arguments: list[str] | None) -> None:
    """Run the command that the arguments name, or else the process's own."""
    respell_on_streams()
    kernels = logging.getLogger("tsuriai_kernels")
    kernels.handlers, kernels.propagate = [_ToStandardError()], False
    kernels.setLevel(logging.INFO)
    said: set[str] = set()

    def show_warning(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            if isinstance(message, InputWarning):
                given.append(message.args[0])
            print(without_controls(str(Phrase("warning: {it}", it=message))), file=sys.stderr)

    with (
        language("en"),  # in which errors are shown, with their flags
        gathered_warnings() as given,
        warnings.catch_warnings(action="always", category=InputWarning),
    ):
        warnings.showwarning = show_warning
        try:
            words = sys.argv[1:] if arguments is None else arguments
            app_for(*words[:1])(arguments, prog_name="tsuriai")
        except InputError as error:
            print(without_controls(f"error: {error}"), file=sys.stderr)
            raise SystemExit(2) from None
        except MemoryError:
            print("error: the memory ran out; ask for fewer runs at a time.", file=sys.stderr)
            raise SystemExit(2) from None
