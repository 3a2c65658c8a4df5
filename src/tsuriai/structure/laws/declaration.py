"""How a viscous law declares itself: a dashpot's force F against its velocity v."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ...base.results import FloatArray
from ..parameter import Material

LAWS: dict[str, "Law"] = {}


@dataclass(frozen=True)
class Law:
    """A law, whose functions take the `Viscous` device. Making one registers it.

    `knots` returns the velocities and forces of a polyline that rises from the origin. The kernels
    mirror it for negative velocities and extend its last leg, and know nothing else of the law.
    """

    name: str
    label: str  # in tables
    japanese: str
    applies: Callable[[Any], bool]  # whether a device's keys choose it
    force: Callable[[Any, FloatArray], FloatArray]  # at speeds from 0 up, for the closed forms
    knots: Callable[[Any], tuple[FloatArray, FloatArray]]
    opensees: Callable[[Any], Material]
    keys: dict[str, str | None] = field(default_factory=dict)  # its own, with their kinds of unit
    check: Callable[[Any], str | None] = lambda device: None  # why a device cannot be used

    def __post_init__(self) -> None:
        LAWS[self.name] = self
