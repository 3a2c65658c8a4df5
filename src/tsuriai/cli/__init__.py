"""The command line. Each command parses, calls and prints, and imports what it needs when run."""

import atexit
import copy
import gc
import logging
import os
import sys
import warnings
from typing import Annotated, Any

import typer

from ..base.errors import InputError, InputWarning
from ..base.phrases import Phrase
from ..output.console import respell_on_streams, without_controls
from ..output.remarks import gathered_warnings
from ..output.words import language
from ..version import __version__
from . import (
    braces,
    check,
    compare,
    connection,
    cycles,
    dampers,
    ductility,
    energy,
    example,
    export,
    fatigue,
    fit,
    ida,
    loop,
    pushover,
    record,
    report,
    run,
    select,
    spectrum,
    strengthen,
    study,
    verify,
    wave,
)
from .options import expanded

_SETTINGS: dict[str, Any] = {"no_args_is_help": True, "rich_markup_mode": None}
_WITHOUT_SPRINGS = (record.record, connection.connection, example.example)
app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, **_SETTINGS)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"tsuriai {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Check closed-form seismic design against real ground motions.

    Start with: tsuriai verify example:steel9-bare --match
    """


for _command in (
    verify.verify,
    energy.energy,
    pushover.pushover,
    run.run,
    check.check,
    loop.loop,
    record.record,
    spectrum.spectrum,
    cycles.cycles,
    wave.wave,
    select.select,
    ductility.ductility,
    compare.compare,
    strengthen.strengthen,
    dampers.dampers,
    braces.braces,
    connection.connection,
    ida.ida,
    study.study,
    report.report,
    export.export,
    example.example,
):
    app.command()(expanded(_command, has_springs=_command not in _WITHOUT_SPRINGS))

for _name, _module, _commands in (
    ("fatigue", fatigue, (fatigue.beam, fatigue.column)),
    ("fit", fit, (fit.pushover, fit.cyclic)),
):
    _group = typer.Typer(help=_module.__doc__, **_SETTINGS)
    app.add_typer(_group, name=_name)
    for _member in _commands:
        _group.command()(expanded(_member, has_springs=_module is fit))


def _app_for(arguments: list[str]) -> typer.Typer:
    """Return the app with the named command alone, since Typer sets up every option that it has."""
    alone = copy.copy(app)
    alone.registered_groups = []
    alone.registered_commands = [
        each
        for each in app.registered_commands
        if [getattr(each.callback, "__name__", "")] == arguments[:1]
    ]
    return alone if alone.registered_commands else app


class _ToStandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(Phrase(record.getMessage()), file=sys.stderr, flush=True)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exit 0 when done, 2 on bad input, and 1 when a check does not hold."""
    atexit.register(gc.freeze)  # collecting what the process is about to drop takes up to 0.3 s
    gc.set_threshold(500_000)  # imports and results make many objects and little garbage
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # or it reads every package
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
            _app_for(sys.argv[1:] if arguments is None else arguments)(
                arguments, prog_name="tsuriai"
            )
        except InputError as error:
            print(without_controls(f"error: {error}"), file=sys.stderr)
            raise SystemExit(2) from None
        except MemoryError:
            print("error: the memory ran out; ask for fewer runs at a time.", file=sys.stderr)
            raise SystemExit(2) from None
