"""The arguments and options that commands share."""

import dataclasses
import inspect
import sys
from collections.abc import Callable, Collection
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeVar, overload

from typer import Argument, Option
from typer.models import OptionInfo

from ..base.errors import InputError, at, numbers
from ..base.phrases import Phrase
from ..base.units import drift, drift_angle, quantity
from ..output.console import without_controls
from ..output.words import language

if TYPE_CHECKING:
    from ..structure.building import Building

_MOST_VALUES = 10_000_000

T = TypeVar("T")


def option(text: str, metavar: str, *names: str) -> OptionInfo:
    """Declare an option that takes a value."""
    return Option(*names, help=text, metavar=metavar, show_default=False)


_RECORD_HELP = "A file, folder, archive or suite (TOML); sample:NAME, wave:1-5 or assumed:1-20."
Model = Annotated[str, Argument(metavar="MODEL", help="A model file, or example:NAME.")]
Records = Annotated[list[str], Argument(metavar="RECORD", help=_RECORD_HELP)]
AnyRecords = Annotated[list[str] | None, Argument(metavar="RECORD", help=_RECORD_HELP)]
Step = Annotated[str | None, option("The time step in s; by default from the periods.", "S")]
Beta = Annotated[str, option("Newmark's beta: 1/4 (the default) or 1/6.", "BETA")]
Strict = Annotated[bool, Option("--strict", help="Exit 1 if a check does not hold.")]
Force = Annotated[bool, Option("--force", help="Replace output files that exist.")]
Json = Annotated[bool, Option("--json", help="Print one JSON document, in kN, m, t and s.")]
Out = Annotated[Path | None, option("Keep the results in this HDF5 file.", "F.h5")]
Histories = Annotated[bool, Option("--histories", help="Keep every step in the --out file too.")]
Lang = Annotated[str, Option(help="The language: en or ja.", metavar="LANG", envvar="TSURIAI_LANG")]
Periods = Annotated[str | None, option("Periods in s: a,b,... or FIRST:LAST:COUNT.", "LIST")]
Rules = Annotated[
    list[str] | None,
    option("Rules a,b,... with keys as in flag:flag_height=0.5, or springs' files.", "RULE"),
]
RuleFiles = Annotated[
    list[Path] | None, option("Run this file of your own rules first.", "FILE.py")
]
Scheduler = Annotated[str | None, option("Run on this Dask scheduler.", "ADDRESS")]
DampingRatio = Annotated[
    str | None, option("Replace the model's damping ratio: 0.05 for 5 %.", "H", "--damping")
]
AsFrame = Annotated[
    bool, Option("--as-frame", help="Run storey springs as a steel moment frame, with columns.")
]
Details = Annotated[bool, Option("--details", help="Print every run, not one screen.")]
Report = Annotated[Path | None, option("Write the calculation report.", "F.html")]
CycleFactor = Annotated[
    str | None, option("Set sNe and q: a number, or 'records' for the mean of theirs.", "R")
]


def note(message: Phrase | str) -> None:
    """Tell the user something, beside the output."""
    print(without_controls(str(Phrase("note: {it}", it=message))), file=sys.stderr)


@overload
def value_of(name: str, text: str, kind: str | None = None) -> float: ...
@overload
def value_of(name: str, text: None, kind: str | None = None) -> None: ...
def value_of(name: str, text: str | None, kind: str | None = None) -> float | None:
    """Return an option's value in kN, m, t and s, or None if it is not given."""
    with at(f"--{name}"):
        return None if text is None else quantity(text, kind)


@overload
def fraction_of(name: str, text: str) -> float: ...
@overload
def fraction_of(name: str, text: None) -> None: ...
def fraction_of(name: str, text: str | None) -> float | None:
    """Return an option that may be written as 1/150."""
    with at(f"--{name}"):
        fraction = drift_angle(text)
    return value_of(name, text) if fraction is None else fraction


@overload
def values_of(name: str, text: str, kind: str | None = None) -> list[float]: ...
@overload
def values_of(name: str, text: None, kind: str | None = None) -> None: ...
def values_of(name: str, text: str | None, kind: str | None = None) -> list[float] | None:
    """Return the values of a,b,c, where an item may be FIRST:LAST:COUNT."""
    if text is None:
        return None
    values = []
    for item in text.split(","):
        if item.count(":") != 2:
            values.append(value_of(name, item, kind))
            continue
        first, last, count = (value_of(name, part, kind) for part in item.split(":"))
        if count != int(count) or not 2 <= count <= _MOST_VALUES:
            cause = f"in FIRST:LAST:COUNT, the count must be whole, from 2 to {_MOST_VALUES:,}."
            raise InputError(cause, f"--{name}")
        values += [first + (last - first) * index / (count - 1) for index in range(int(count))]
    return values


def for_each_storey(name: str, values: list[T], count: int) -> list[T]:
    """Return one value for all storeys, or one each, as one each."""
    if len(values) not in (1, count):
        raise InputError(f"give one value, or one for each of the {count} storeys.", f"--{name}")
    return values * (count // len(values))


def drifts_of(name: str, text: str, heights: Collection[float]) -> list[float]:
    """Return a drift for each storey, from lengths or angles."""
    items = for_each_storey(name, text.split(","), len(heights))
    with at(f"--{name}"):
        drifts = [drift(item, height) for item, height in zip(items, heights, strict=True)]
        return numbers("a drift", drifts, above=0).tolist()


def rule_of(text: str) -> str:
    """Return a rule with its keys, from such text or from a spring's file."""
    from ..structure.model_file import read_spring
    from ..structure.other_rule import choices_of
    from ..structure.spring import Spring

    if not (text.lower().endswith(".toml") or text.startswith("example:")):
        return text
    if not isinstance(spring := read_spring(text), Spring):
        raise InputError("a viscous device has no hysteresis rule; give a spring.", text)
    return choices_of(spring)[0]


def rules_and_sources(
    rules: list[str] | None, sources: list[str] | None
) -> tuple[list[str], list[str]]:
    """Gather the rules. In `--rule a b`, the parser has taken b for a record."""
    from ..structure.rules import RULES

    names = [name.strip() for item in rules or [] for name in item.split(",")]
    strays = [
        s for s in sources or [] if rules and s.split(":")[0] in RULES and not Path(s).exists()
    ]
    return [rule_of(name) for name in names + strays], [
        source for source in sources or [] if source not in strays
    ]


def cycle_factor_of(text: str | None) -> float | Literal["records"] | None:
    """Return the value of --cycle-factor."""
    return "records" if text == "records" else value_of("cycle-factor", text)


def model_to_run(model: str, damping: str | None, as_frame: bool) -> "Building":
    """Return a model as --damping and --as-frame change it."""
    from ..structure.kinds import as_moment_frame
    from ..structure.model_file import read_model

    building = with_damping(read_model(model), damping)
    with at(model):
        return as_moment_frame(building, as_frame)


def with_damping(building: "Building", text: str | None) -> "Building":
    """Return the building with the ratio of --damping, if that is given."""
    if text is None:
        return building
    from ..structure.building import altered

    ratio = value_of("damping", text)
    with at("--damping"):
        return altered(building, damping=building.damping.replace(ratio=ratio))


def expanded(command: Callable[..., None], *, has_springs: bool) -> Callable[..., None]:
    """Spread each dataclass parameter of a command into options, and gather them for the call.

    Every command also gets --lang, and runs in that language. One that `has_springs` gets --rules.
    """
    own = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {
        p.name: p.annotation for p in own if dataclasses.is_dataclass(p.annotation)
    }
    parameters = [p for p in own if p.name not in groups]
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}
    parameters += [member for group in members.values() for member in group.values()]
    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters.append(inspect.Parameter("lang", keyword, default="en", annotation=Lang))
    if has_springs:
        parameters.append(inspect.Parameter("rules", keyword, default=None, annotation=RuleFiles))

    @wraps(command)
    def call(lang: str, rules: list[Path] | None = None, **given: Any) -> None:
        with language(lang):
            for path in rules or ():
                from ..structure.rules.own import run_rules_file

                run_rules_file(path)
            for name, group in groups.items():
                given[name] = group(**{key: given.pop(key) for key in members[name]})
            command(**given)

    keywords = [p.replace(kind=keyword) for p in parameters]
    vars(call)["__signature__"] = inspect.Signature(keywords)
    call.__annotations__ = {p.name: p.annotation for p in parameters}
    return call
