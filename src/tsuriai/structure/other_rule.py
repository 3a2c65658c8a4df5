"""A spring's skeleton under another hysteresis rule."""

import math
from collections.abc import Iterable, Mapping

from ..base.schema import Keys
from .rules import rule_named
from .rules.choice import CRACK_KEYS, choice_text, split_choice
from .spring import Spring, parameters

Choice = str | Spring | Keys  # a rule, with any of its keys


def choices_of(rules: Choice | Iterable[Choice]) -> list[str]:
    """Return rules as text for `with_rule`, each once. A spring gives all but its size."""

    def keys_of(spring: Spring) -> Keys:
        # Its defaults are stated too, or a frame's own values of those keys would stay.
        keys = {key: size for key, size in parameters(spring).items() if math.isfinite(size)}
        keys |= {"post_yield": spring.post_yield} if spring.post_yield else {}
        if spring.crack_force and spring.yield_force and spring.yield_drift:
            secant = spring.yield_force / spring.yield_drift
            shares = spring.crack_force / spring.yield_force, secant / spring.initial_stiffness
            keys |= {key: float(f"{x:.6g}") for key, x in zip(CRACK_KEYS, shares, strict=True)}
        return {"rule": spring.rule, **keys}

    each = [rules] if isinstance(rules, str | Spring | Mapping) else rules
    texts = (choice_text(keys_of(one) if isinstance(one, Spring) else one) for one in each)
    return list(dict.fromkeys(texts))


def with_rule(spring: Spring, choice: str) -> Spring:
    """Return the same skeleton under another rule, without what that rule has no use for.

    `choice` is the rule's name, or that with values for its keys, as in flag:flag_height=0.5.
    `CRACK_KEYS` give a crack point to a spring without one, at its own strength and first slope.
    """
    name, keys = split_choice(choice)
    rule = rule_named(name)
    share, softening = (keys.pop(key, None) for key in CRACK_KEYS)
    if share and softening and spring.yield_force and not spring.crack_force:
        reach = spring.yield_force / spring.initial_stiffness
        keys |= {"crack_force": share * spring.yield_force, "crack_drift": share * reach}
        keys["yield_drift"] = reach / softening
    unused = [key for key in spring.model_extra or () if key not in rule.parameters]
    unused += ["crack_force", "crack_drift"] if rule.crack == "never" else []
    unused += ["post_yield"] if name == "elastic" else []
    return spring.replace(rule=name, **dict.fromkeys(unused) | keys)
