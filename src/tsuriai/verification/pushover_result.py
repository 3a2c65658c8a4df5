"""What the pushover of a frame of members returns."""

from dataclasses import dataclass

from ..base.phrases import Phrase
from ..base.results import FloatArray, Result, hidden_field, value
from ..structure.building import Building
from ..structure.frames.members import End
from ..structure.spring import Spring

END_OF_PUSH = "the end of the push"
_DIRECTION = "1 for the push to the right, and −1 for that to the left."


@dataclass(frozen=True, eq=False)
class MotionLimit(Result):
    """A storey's limit under one kind of motion, and its frame as fitted up to there."""

    motion: str = value("", "The kind of motion, or else its cycle factor.")
    limit_drift: float = value("m", "δs, or the largest drift reached if no end reaches its limit.")
    limited_by: str = value("", f'"beam end", "column base" or "{END_OF_PUSH}".')
    member: str | None = value("", "The place and section of that member.")
    ductility: float = value("", "Its limit ductility.")
    direction: int = value("", _DIRECTION)
    yield_force: float = value("kN", "Qfu.")
    yield_drift: float = value("m", "δfu.")
    end: End | None = hidden_field("The end that reaches its limit.")


@dataclass(frozen=True, eq=False)
class StoreyCurve(Result):
    """A storey's steps in one push, from rest. They are positive in the direction of the push."""

    storey: int = value("", "The storey's number, from 1.")
    drift: FloatArray = value("m", "The drift at each step.")
    shear: FloatArray = value("kN", "The whole storey's shear.")
    damper_shear: FloatArray = value("kN", "The dampers' part of it.")


@dataclass(frozen=True, eq=False)
class StoreyPush(StoreyCurve):
    """A storey's curve in the push that gives it the lesser limit, and its springs."""

    direction: int = value("", _DIRECTION)
    limit_drift: float = value("m", "δs at the model's cycle factor; NaN if no end has a curve.")
    limited_by: str = value("", "What sets it.")
    short_of_limit: bool = value("", "Whether the push ended before a limit of some motion.")
    limits: tuple[MotionLimit, ...] = value("", "The limit under each kind of motion.")
    frame: Spring = value("", "The frame's spring.")
    damper: Spring | tuple[Spring, ...] | None = value("", "The dampers' springs.")


@dataclass(frozen=True, eq=False)
class Hinge(Result):
    """A member's end as it first yields in a push."""

    direction: int = value("", _DIRECTION)
    step: int = value("", "Its place in the curves of that push.")
    plane: int = value("", "The plane, from 1.")
    storey: int = value("", "The storey; a beam's floor is on top of it.")
    member: str = value("", '"beam" or "column".')
    position: int = value("", "The beam's bay or the column's line, from the left.")
    end: str = value("", '"left", "right", "bottom" or "top".')
    section: str = value("", "The name of its section.")
    base_shear: float = value("kN", "The first storey's shear then.")
    drift: float = value("m", "Its own storey's drift then.")


@dataclass(frozen=True, eq=False)
class Pushover(Result):
    """A frame's pushover (静的増分解析), and the storey springs that it gives."""

    period: float = value("s", "The frame's first period, with its dampers.")
    ai_period: float = value("s", "The period from which the pattern a·Ai is made.")
    storeys: tuple[StoreyPush, ...] = value("", "Each storey's curve and limits, the lowest first.")
    hinges: tuple[Hinge, ...] = value("", "The ends in the order of yielding, push by push.")
    unchecked: tuple[str, ...] = value("", "The ends that yield but set no limit, in words.")
    pushes: dict[int, tuple[StoreyCurve, ...]] = hidden_field("All the curves, by direction.")
    building: Building = hidden_field("The shear model.")
    frame: Building = hidden_field("The frame that was pushed.")
    doubts: tuple[Phrase, ...] = hidden_field("What the energy method's user must be warned of.")
