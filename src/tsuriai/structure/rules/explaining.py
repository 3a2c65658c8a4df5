"""The built-in rules' keys in the help of whatever takes them."""

import math
import re
from textwrap import indent
from typing import TypeVar

from .registry import RULES, rule_keys

_Public = TypeVar("_Public")


def _use(name: str, default: float | None) -> str:
    if default is None:
        return f'"{name}" needs it.'
    return f'For "{name}" it is {"none" if default == math.inf else f"{default:g}"} by default.'


def explaining_keys(public: _Public) -> _Public:
    """Put an entry for each key into a docstring, before its entry `**parameters`."""
    entries = ""
    for key in rule_keys():
        owners = [rule for rule in RULES.values() if key in rule.parameters]
        uses = (_use(rule.name, rule.parameters[key].default) for rule in owners)
        entries += f"{key} : float, optional\n" + "".join(f"    {use}\n" for use in uses)
    place = r"(?m)^( *)(?=\*\*parameters : )"
    public.__doc__ = re.sub(place, lambda at: indent(entries, at[1]) + at[1], public.__doc__ or "")
    return public
