"""What tables, plots and sentences call a storey: its own name, or else its number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..base.phrases import Phrase, joined

if TYPE_CHECKING:
    from .building import Building


def storey_names(building: Building) -> list[str]:
    """Return each storey's name, lowest first. One that is shared has the number beside it."""
    names = [storey.name or str(number) for number, storey in enumerate(building.storeys, 1)]
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({n})" for n, name in enumerate(names, 1)]


def storey_called(building: Building | None, number: int) -> Phrase:
    """Return a storey, counted from 1, as a sentence has it: "storey 3" or "storey 2F"."""
    name = storey_names(building)[number - 1] if building else str(number)
    return Phrase(
        "storey {numbers}" if name.isdecimal() else "storey {name}", numbers=name, name=name
    )


def storeys_called(building: Building, where: Iterable[object]) -> Phrase:
    """Return the storeys for which `where` is true, such as "storeys 1–3, 7"."""
    names, spans = storey_names(building), list[list[int]]()
    for index in (index for index, chosen in enumerate(where) if chosen):
        if spans and spans[-1][1] == index - 1:
            spans[-1][1] = index
        else:
            spans.append([index, index])
    if len(spans) == 1 and spans[0][0] == spans[0][1]:
        return storey_called(building, spans[0][0] + 1)
    parts = [
        Phrase("{low}–{high}" if high > low else "{low}", low=names[low], high=names[high])
        for low, high in spans
    ]
    template = "storeys {numbers}" if "".join(names).isdecimal() else "storeys {names}"
    return Phrase(template, numbers=joined(parts, ", "), names=joined(parts, ", "))
