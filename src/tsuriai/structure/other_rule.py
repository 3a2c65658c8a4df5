"""A spring's skeleton under another hysteresis rule."""

from collections.abc import Iterable, Mapping

from ..base.schema import (
    Keys,
)
from .rules import rule_named
from .rules.choice import choice_text, split_choice
from .spring import Spring

Choice = str | Spring | Keys  # a rule, with any of its keys


def choices_of(rules: Choice | Iterable[Choice]) -> list[str]:
    """Return rules as text for `with_rule`, each once. A spring gives all but its size."""

    def keys_of(spring: Spring) -> Keys:
        slope = {"post_yield": spring.post_yield} if spring.post_yield else {}
        return {"rule": spring.rule, **(spring.model_extra or {}), **slope}

    each = [rules] if isinstance(rules, str | Spring | Mapping) else rules
    texts = (choice_text(keys_of(one) if isinstance(one, Spring) else one) for one in each)
    return list(dict.fromkeys(texts))


def with_rule(spring: Spring, choice: str) -> Spring:
    """Return the same skeleton under another rule, without what that rule has no use for.

    `choice` is the rule's name, or that with values for its keys, as in flag:flag_height=0.5.
    """
    name, keys = split_choice(choice)
    rule = rule_named(name)
    unused = [key for key in spring.model_extra or () if key not in rule.parameters]
    unused += ["crack_force", "crack_drift"] if rule.crack == "never" else []
    unused += ["post_yield"] if name == "elastic" else []
    return spring.replace(rule=name, **dict.fromkeys(unused) | keys)
