"""The hysteresis rules that are known in this process."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Literal

from tsuriai_kernels.elements.rule_code import RuleCode

from ...base.errors import InputError, unknown
from ..parameter import Material, Parameter

Figures = SimpleNamespace  # a spring's skeleton and parameters, under the names that a rule reads
Crack = Literal["never", "optional", "always"]
Roughness = Literal["smooth", "jagged", "chaotic"]

NO_RULE = "unstated"  # of a skeleton from a table without rules, which only a closed form can use


@dataclass(frozen=True, eq=False)
class Rule:
    """A hysteresis rule, as `rule` describes it."""

    name: str
    turn: Callable[..., None]
    parameters: dict[str, Parameter] = field(default_factory=dict)
    state: tuple[str, ...] = ()
    state_by_side: tuple[str, ...] = ()
    declared_crack: Crack | None = None
    falls: bool = True
    bend: Callable[[Figures], tuple[float, float]] | None = None
    keeps_strength: bool = False
    roughness: Roughness = "chaotic"
    check: Callable[[Figures], str | None] | None = None
    on_support: Callable[[Figures], bool] | None = None
    opensees: Callable[[Figures], list[Material]] | None = None
    opensees_lacks: Callable[[Figures], str | None] | None = None
    opensees_note: str | None = None
    japanese: str | None = None

    @property
    def built_in(self) -> bool:
        """Whether it comes with tsuriai."""
        return self.name in _BUILT_IN

    @property
    def code(self) -> RuleCode:
        """Its code, with the helpers and constants that this names at the moment."""
        if self not in _CODE or not (self.built_in or _CODE[self].is_current()):
            _CODE[self] = RuleCode(self.turn)
        return _CODE[self]

    @property
    def fingerprint(self) -> str:
        """A digest of all in it that can change a result."""
        defaults = {key: each.default for key, each in self.parameters.items()}
        facts = self.code.digest, defaults, self.state, self.state_by_side, self.crack
        bend = self.bend and RuleCode(self.bend).digest
        return hashlib.sha256(repr((facts, self.keeps_strength, bend)).encode()).hexdigest()[:24]

    def reads(self, *names: str) -> bool:
        """Return whether its code, or a helper's, uses any of these names."""
        return not self.code.names.isdisjoint(names)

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
_BUILT_IN: set[str] = set()
_CODE: dict[Rule, RuleCode] = {}
_AS_STORED = ContextVar("as_stored", default=False)


def register(rule: Rule, *, built_in: bool = False) -> None:
    """Let springs use a rule."""
    if rule.name in (*_BUILT_IN, NO_RULE):
        raise InputError("a built-in rule has that name; choose another.")
    RULES[rule.name] = rule
    if built_in:
        _BUILT_IN.add(rule.name)


def own_rules() -> list[Rule]:
    """Return the rules that the user has defined."""
    return [rule for name, rule in RULES.items() if name not in _BUILT_IN]


def generation() -> tuple[RuleCode, ...]:
    """Return a key that changes with any rule of the user's, which outdates kernel records."""
    return tuple(rule.code for rule in own_rules())


def rule_named(name: object) -> Rule:
    """Return the rule of this name."""
    if name == NO_RULE:
        raise InputError(
            "the table of storeys states no hysteresis rule, and a time history needs one; add a "
            "column rule (復元力特性), and damper_rule for any dampers."
        )
    if not isinstance(name, str) or name not in RULES:
        raise InputError(
            f"{unknown('rule', name, RULES)} A rule of your own must be defined first: run "
            "its Python code, or give a command '--rules FILE.py'."
        )
    return RULES[name]


def rule_keys() -> list[str]:
    """Return the parameters of all the rules."""
    return list(dict.fromkeys(key for each in RULES.values() for key in each.parameters))


@contextmanager
def as_stored(applies: bool = True) -> Iterator[None]:
    """Take springs as they were stored, whether or not their rule is defined, or still the same."""
    token = _AS_STORED.set(applies or _AS_STORED.get())
    try:
        yield
    finally:
        _AS_STORED.reset(token)


def is_taken_as_stored(name: object) -> bool:
    """Return whether a spring of this rule is being made without asking the rule."""
    return _AS_STORED.get() and isinstance(name, str) and name not in _BUILT_IN


def stand_in(name: str, keys: Iterable[str]) -> Rule:
    """Return a rule that takes these keys and any skeleton. It is never run."""
    parameters = dict.fromkeys(keys, Parameter())
    return Rule(name, print, parameters, declared_crack="optional", on_support=bool)
