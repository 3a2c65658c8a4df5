"""What springs and members' sections share: a rule by name, with that rule's keys."""

from ..base.schema import (
    Extensible,
    Keys,
)
from ..base.units import plain
from .rules import NO_RULE, rule_keys, rule_named
from .rules.registry import is_taken_as_stored


class Ruled(Extensible):
    """Input that names a hysteresis rule, and takes that rule's keys."""

    @classmethod
    def _declared_keys(cls) -> list[str]:
        return rule_keys()

    @classmethod
    def _refuse_unknown_keys(cls, given: Keys) -> None:
        name = given.get("rule")
        if not is_taken_as_stored(name):
            if isinstance(name, str) and name != NO_RULE:  # an unknown rule explains its keys
                rule_named(plain(name).strip().lower())
            super()._refuse_unknown_keys(given)
