"""A rule with values for its keys, as one word of text, such as flag:flag_height=0.5."""

from collections.abc import Mapping

from ...base.errors import InputError, at, unknown
from ...base.units import quantity
from .registry import is_taken_as_stored, rule_named, stand_in

CRACK_KEYS = "crack_ratio", "yield_stiffness_ratio"  # Qc/Qy, and Qy/δy over the first slope


def split_choice(choice: object) -> tuple[str, dict[str, float]]:
    """Return the rule's name and the keys, from such text or from a table with the key `rule`."""
    if isinstance(choice, Mapping):
        given = dict(choice)
        name = given.pop("rule", None)
    elif isinstance(choice, str):
        name, *pairs = (part.strip() for part in choice.split(":"))
        given = {pair.partition("=")[0].strip(): pair.partition("=")[2] for pair in pairs}
        if "" in given.values() or len(given) < len(pairs):
            raise InputError(f"write each key once, as in flag:flag_height=0.5, not {choice}.")
    else:
        name, given = choice, {}
    rule = stand_in(str(name), given) if is_taken_as_stored(name) else rule_named(name)
    of_skeleton = ["post_yield", *(CRACK_KEYS if rule.crack != "never" else ())]
    known = [*rule.parameters, *of_skeleton]
    with at(f"the {rule.name} rule"):
        for key in given.keys() - set(known):
            raise unknown("key", key, known)
        keys = {k: each.read(k, given[k]) for k, each in rule.parameters.items() if k in given}
        for key in (key for key in of_skeleton if key in given):
            with at(key):
                keys[key] = quantity(given[key])
        shares = [keys[key] for key in CRACK_KEYS if key in keys]
        if shares and not (len(shares) == 2 and all(0 < share < 1 for share in shares)):
            raise InputError("give crack_ratio and yield_stiffness_ratio, each between 0 and 1.")
    return rule.name, keys


def choice_text(choice: object) -> str:
    """Return a checked choice as text, the same however it was written."""
    name, keys = split_choice(choice)
    return ":".join([name, *(f"{key}={size!r}".removesuffix(".0") for key, size in keys.items())])
