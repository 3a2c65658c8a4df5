"""Arguments that give one value for all storeys, or one for each."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from ..base.errors import InputError, at, numbers, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.units import G, drift, quantity
from ..files.headings import LARGEST_ANGLE


def each_storey(name: str, given: object, count: int) -> list[object]:
    """Return one item for each of `count` storeys."""
    if isinstance(given, np.ndarray):
        given = given.tolist()
    items = [given]
    if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        items = list(given)
    if len(items) not in (1, count):
        raise InputError(f"give one value, or one for each of the {count} storeys.", name)
    return items * (count // len(items))


def storey_values(
    name: str, given: object, count: int, kind: str | None = None, *, zero: bool = False
) -> FloatArray:
    """Return positive quantities of a kind by storey, in kN, m, t and s. `zero` lets 0 pass."""
    items = each_storey(name, given, count)
    with at(name):
        values = [quantity(item, kind) for item in items]
    return numbers(name, values, least=0) if zero else numbers(name, values, above=0)


def storey_drifts(name: str, given: object, heights: FloatArray) -> FloatArray:
    """Return drifts in m by storey, from lengths or from angles such as "1/150"."""
    items = each_storey(name, given, len(heights))
    with at(name):
        given_drifts = list(map(drift, items, heights))
    drifts = numbers(name, given_drifts, above=0)
    worst = int(np.argmax(drifts / heights))
    size = f"{drifts[worst]:g} m in a storey of {heights[worst]:g} m"
    advice = 'A bare number is m; write "20 mm" or 1/150, say.'
    if drifts[worst] >= heights[worst]:
        raise InputError(f"{size} cannot be meant. {advice}", name)
    if drifts[worst] > LARGEST_ANGLE * heights[worst]:
        warn(
            Phrase(
                "{name}: {drifts:g} m in a storey of {heights:g} m is far more than a frame can "
                'take. A bare number is m; write "20 mm" or 1/150, say.',
                name=name,
                drifts=drifts[worst],
                heights=heights[worst],
            )
        )
    return drifts


def storey_masses(mass: object, weight: object, count: int) -> FloatArray:
    """Return floor masses in t, from masses or weights. A mass in a unit of force is a weight."""
    if mass is not None and weight is not None:
        raise InputError("give the masses or the weights, not both.")
    if mass is None and weight is None:
        raise InputError("the floor masses are missing; give --mass or --weight, or such a column.")
    if mass is None:
        return storey_values("weight", weight, count, "force") / G
    items = each_storey("mass", mass, count)
    with at("mass"):
        masses = [quantity(x, "force") / G if _is_force(x) else quantity(x, "mass") for x in items]
    return numbers("mass", masses, above=0)


def _is_force(item: object) -> bool:
    return isinstance(item, str) and bool(re.search("(?i)((?<!to)n|f)$", item.strip()))
