"""How a hysteresis rule declares itself, and the registry of those that have."""

import keyword
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import FunctionType, SimpleNamespace
from typing import Literal, TypeVar, get_args

from tsuriai_kernels.elements.branches import STATE_SLOTS, Spring
from tsuriai_kernels.elements.rule_code import RuleCode
from tsuriai_kernels.layout import PARAMETER_SLOTS

from ...base.errors import InputError, at, unknown
from ..parameter import Material, Parameter, as_parameters

Figures = SimpleNamespace  # a spring's skeleton and parameters, under the names that a rule reads
Crack = Literal["never", "optional", "always"]
Roughness = Literal["smooth", "jagged", "chaotic"]

_Turn = TypeVar("_Turn", bound=Callable[..., None])

# What a spring has already: in the kernels, in a model, and as an oscillator.
_TAKEN = {*(Spring.dtype().names or ()), "work", "corner_drift"}
_TAKEN_KEYS = re.compile(
    r"rule|(limit|fatigue|model|support|initial|keeps|damping)(_.*)?|copy|dict|json|replace|record"
    r"|periods?|strength|ductility|step|threads|crack_ratio|yield_stiffness_ratio"
)


@dataclass(frozen=True)
class Rule:
    """A hysteresis rule, as `rule` describes it."""

    name: str
    turn: Callable[..., None]
    parameters: dict[str, Parameter]
    state: tuple[str, ...]
    state_by_side: tuple[str, ...]
    declared_crack: Crack | None
    falls: bool
    keeps_strength: bool
    roughness: Roughness
    check: Callable[[Figures], str | None] | None
    on_support: Callable[[Figures], bool] | None
    opensees: Callable[[Figures], list[Material]] | None
    opensees_lacks: Callable[[Figures], str | None] | None
    japanese: str | None

    @property
    def built_in(self) -> bool:
        """Whether it comes with tsuriai."""
        return self.turn.__module__.startswith(f"{__package__}.")

    def reads(self, *names: str) -> bool:
        """Return whether its code, or a helper's, uses any of these names."""
        return not RuleCode(self.turn).names.isdisjoint(names)

    @property
    def crack(self) -> Crack:
        """Whether its springs have a crack point."""
        if self.declared_crack:
            return self.declared_crack
        return "optional" if self.reads("crack_force", "crack_drift", "peak_drift") else "never"

    def with_defaults(self, stated: Mapping[str, object]) -> dict[str, object]:
        """Return a value for each parameter, refusing keys that it lacks or that it still needs."""
        for key in stated:
            if key not in self.parameters:
                raise InputError(f"the {self.name} rule has no {key}; remove it.")
        values = {key: stated.get(key, each.default) for key, each in self.parameters.items()}
        for key, value in values.items():
            if value is None:
                raise InputError(f"{key} is missing; the {self.name} rule needs it.")
        return values


RULES: dict[str, Rule] = {}
_REPLACED: list[Rule] = []
NO_RULE = "unstated"  # of a skeleton from a table without rules, which only a closed form can use


def rule_named(name: object) -> Rule:
    """Return the rule of this name."""
    if name == NO_RULE:
        raise InputError(
            "the table of storeys states no hysteresis rule, and a time history needs one; add a "
            "column rule (復元力特性), and damper_rule for any dampers."
        )
    if not isinstance(name, str) or name not in RULES:
        raise unknown("rule", name, RULES)
    return RULES[name]


def rule_keys() -> list[str]:
    """Return the parameters of all the rules."""
    return list(dict.fromkeys(key for each in RULES.values() for key in each.parameters))


def generation() -> int:
    """Return a number that changes when a rule is defined again, which outdates kernel records."""
    return len(_REPLACED)


def rule(
    name: str,
    *,
    parameters: Mapping[str, Parameter | float | None] | None = None,
    state: Sequence[str] = (),
    state_by_side: Sequence[str] = (),
    crack: Crack | None = None,
    falls: bool = True,
    keeps_strength: bool = False,
    roughness: Roughness = "chaotic",
    check: Callable[[Figures], str | None] | None = None,
    on_support: Callable[[Figures], bool] | None = None,
    opensees: Callable[[Figures], list[Material]] | None = None,
    opensees_lacks: Callable[[Figures], str | None] | None = None,
    japanese: str | None = None,
) -> Callable[[_Turn], _Turn]:
    """Declare a function `turn(spring, drift, direction)` as a hysteresis rule (復元力特性).

    It is called when the spring stands at `drift` (m) and its branch does not hold in `direction`
    (±1), because the branch ends there or holds only the other way. It sets the next branch. A
    spring starts on its elastic line, which ends at the skeleton's first corner.

    Parameters
    ----------
    name : str
        What a spring gives as its `rule`. A rule of your own may be defined again.
    parameters : dict, optional
        Up to 8 keys of its springs, each with its default or a `Parameter`.
    state, state_by_side : sequence of str, optional
        The numbers that it remembers, which start at zero; 16 at most. One that is kept by side is
        a pair, indexed by `side_of(direction)`.
    crack : {"never", "optional", "always"}, optional
        Whether its springs have a crack point. By default they may, if its code reads one.
    falls : bool, default True
        Whether `post_yield` may be negative.
    keeps_strength : bool, default False
        Whether its strength is always the skeleton's, so that a collapse is known beforehand.
    roughness : {"smooth", "jagged", "chaotic"}, default "chaotic"
        What a small change of strength can do to a peak drift: little, a jump of some per cent, or
        anything. The search for a ductility is the slower the rougher the rule.
    check : function, optional
        Takes a spring, and returns why it cannot be used, or None.
    on_support : function, optional
        Takes a spring, and returns whether a spring in series only stretches its skeleton. Without
        it, `support_stiffness` is refused.
    opensees : function, optional
        Takes a spring, and returns the OpenSees materials that in parallel are it, each as a name
        and a list of arguments. Without it, an export is refused.
    opensees_lacks : function, optional
        Takes a spring, and returns what those materials leave out, or None.
    japanese : str, optional
        Its name in Japanese tables.

    Returns
    -------
    function
        A decorator, which returns `turn` as it is.
    """
    if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9_-]*", name):
        raise InputError(
            "a rule needs a name of small letters, digits and hyphens, as in "
            f'@rule("my-bilinear"), not {getattr(name, "__name__", name)!r}.'
        )

    def declare(turn: _Turn) -> _Turn:
        with at(f"the {name} rule"):
            declared = Rule(
                name=name,
                turn=getattr(turn, "py_func", turn),
                parameters=as_parameters(parameters or {}),
                state=(state,) if isinstance(state, str) else tuple(state),
                state_by_side=(
                    (state_by_side,) if isinstance(state_by_side, str) else tuple(state_by_side)
                ),
                declared_crack=crack,
                falls=falls,
                keeps_strength=keeps_strength,
                roughness=roughness,
                check=check,
                on_support=on_support,
                opensees=opensees,
                opensees_lacks=opensees_lacks,
                japanese=japanese,
            )
            register(declared)
        return turn

    return declare


def register(declared: Rule) -> None:
    """Check a declaration, and let springs use it."""
    if not isinstance(declared.turn, FunctionType) or declared.turn.__code__.co_argcount != 3:
        raise InputError("it must be a function turn(spring, drift, direction).")
    if declared.declared_crack not in (None, *get_args(Crack)):
        raise unknown("crack", declared.declared_crack, get_args(Crack))
    if declared.roughness not in get_args(Roughness):
        raise unknown("roughness", declared.roughness, get_args(Roughness))
    _check_names(declared)
    if former := RULES.get(declared.name):
        if former.built_in:
            raise InputError("a built-in rule has that name; choose another.")
        _REPLACED.append(former)
    RULES[declared.name] = declared


def _check_names(declared: Rule) -> None:
    names = [*declared.parameters, *declared.state, *declared.state_by_side]
    for name in names:
        if not re.fullmatch(r"[a-zA-Z]\w*", str(name), re.ASCII) or keyword.iskeyword(name):
            raise InputError(f"{name!r} cannot follow `spring.`; choose a plain name.")
        taken = name in _TAKEN or (name in declared.parameters and _TAKEN_KEYS.fullmatch(name))
        if taken or names.count(name) > 1:
            raise InputError(f"a spring has a {name} already; choose another name.")
    if len(declared.parameters) > PARAMETER_SLOTS:
        raise InputError(f"it has more than {PARAMETER_SLOTS} parameters; make some constants.")
    room = STATE_SLOTS - 2  # two are for its work
    if len(declared.state) + 2 * len(declared.state_by_side) > room:
        raise InputError(f"its state has more than {room} numbers; keep fewer.")
