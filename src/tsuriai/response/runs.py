"""The results of time histories.

A run's fields are declared once, in `RunValues`. `Response` holds them for one run, and
`RunBatch` for many, as arrays with a row a run.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar, Generic

from typing_extensions import TypeVar

from ..base.results import (
    BoolArray,
    FloatArray,
    IntArray,
    Result,
    Rows,
    by_end,
    by_event,
    by_storey,
    hidden_field,
    value,
)
from ..base.tidy import Figures, figures_of
from .ends import Ends
from .limits import Usages

# What a field is for one run, or in a batch: a float or a FloatArray, a bool or a BoolArray.
Real = TypeVar("Real")
Flag = TypeVar("Flag")
# What one run gives as None, a batch holds as NaN or as 0.
RealOrNone = TypeVar("RealOrNone")
WholeOrNone = TypeVar("WholeOrNone")


@dataclass(frozen=True, eq=False)
class Energy(Result, Generic[Real]):
    """Where the input went by the run's end: input = kinetic + damping + recoverable + plastic."""

    input: Real = value("kN·m", "The energy that the ground put in.", table=",.1f")
    kinetic: Real = value("kN·m", "The floors' motion relative to the ground.", table=",.1f")
    damping: Real = value("kN·m", "What viscous forces took.", table=",.1f")
    recoverable: Real = value("kN·m", "What unloading would give back.", table=",.1f")
    plastic: Real = value("kN·m", "What the springs dissipated.", table=",.1f")
    damage: Real = value("kN·m", "ED, the largest input less damping over time.", table=",.1f")
    balance_error: Real = value("", "What the sum misses, over the largest input.")
    viscous_devices: Real = value(
        "kN·m", "The part of `damping` that viscous devices took.", since=2, table=",.1f"
    )


@dataclass(frozen=True, eq=False)
class Events(Rows):
    """What each event of a sequence did, with the rest after it. It is NaN after a collapse."""

    start: FloatArray = value("s", "When the event begins.")
    peak_drift: FloatArray = by_storey("m", "The largest drift, which counts any left from before.")
    residual_drift: FloatArray = by_storey("m", "Where the storey would come to rest after it.")
    energy: Energy[FloatArray] = value("", "What the event added to the run's energy account.")
    frame_plastic_energy: FloatArray = by_storey("kN·m", "What the frame dissipated in it.")
    damper_plastic_energy: FloatArray = by_storey("kN·m", "What the damper dissipated in it.")


@dataclass(frozen=True, eq=False)
class History(Result):
    """A run's course: a row for each step from time 0, and for storey values a column a storey."""

    _axes: ClassVar[tuple[str, ...]] = ("step", "storey")

    time: FloatArray = value("s", "The time of each row.")
    input: FloatArray = value("kN·m", "The input energy so far.")
    kinetic: FloatArray = value("kN·m", "The kinetic energy.")
    damping: FloatArray = value("kN·m", "What viscous forces have taken so far.")
    drift: FloatArray = by_storey("m", "The storey drift.")
    frame_force: FloatArray = by_storey("kN", "The frame's shear.")
    damper_force: FloatArray = by_storey("kN", "The hysteretic damper's shear.")
    acceleration: FloatArray = by_storey("m/s²", "The floor's absolute acceleration.")
    viscous_force: FloatArray = by_storey("kN", "The viscous devices' shear.", since=2)
    velocity: FloatArray = by_storey("m/s", "The floor's velocity relative to the ground.", since=3)
    plastic_energy: FloatArray = by_storey(
        "kN·m", "What the frame and the hysteretic dampers have dissipated so far.", since=3
    )
    shear_drift: FloatArray = by_storey(
        "m", "The drift on which those forces act: all of it, unless the building bends.", since=3
    )


@dataclass(frozen=True, eq=False)
class RunValues(Result, Generic[Real, Flag, RealOrNone, WholeOrNone]):
    """What a time history gives. After a collapse, the values are those at that moment."""

    scale: Real = value("", "The factor on the record's samples.")
    step: Real = value("s", "The time step that was used.")
    collapsed: Flag = value("", "Whether a storey lost all its strength, which ends the run.")
    collapse_time: RealOrNone = value("s", "When it collapsed.")
    collapse_storey: WholeOrNone = value("", "The storey that collapsed, from 1.")
    ve: Real = value("m/s", "VE = √(2E/M), from the input energy E at the end.")
    energy: Energy[Real] = value("", "The energy account.")
    peak_drift: FloatArray = by_storey("m", "The largest drift.", table=".2f")
    residual_drift: FloatArray = by_storey(
        "m",
        "Where the storey would come to rest if unloaded, with its sign; NaN in a slip gap.",
        table=".2f",
    )
    peak_shear: FloatArray = by_storey("kN", "The largest shear of the springs.", table="")
    peak_acceleration: FloatArray = by_storey(
        "m/s²", "The floor's largest absolute acceleration.", table=".2f"
    )
    frame_work: FloatArray = by_storey("kN·m", "∫Q dδ of the frame.")
    damper_work: FloatArray = by_storey("kN·m", "∫Q dδ of the damper.")
    frame_plastic_energy: FloatArray = by_storey("kN·m", "Wp, what the frame dissipated.")
    damper_plastic_energy: FloatArray = by_storey("kN·m", "Wp, what the damper dissipated.")
    frame_eta: FloatArray = by_storey(
        "", "The frame's η = Wp/(2·Qy·δy).", table=".2f", heading="frame η"
    )
    damper_eta: FloatArray = by_storey(
        "", "The damper's η = Wp/(2·Qy·δy).", table=".1f", heading="damper η"
    )
    cycles: FloatArray = by_storey(
        "", "The frame's Wp/(4·Qy·(δmax − δy)).", table=".2f", heading="equivalent cycles"
    )
    step_error: Real = value(
        "",
        "The largest relative change of a peak drift when the step is halved; NaN if not checked.",
        since=2,
    )
    peak_displacement: FloatArray = by_storey(
        "m", "The floor's largest displacement relative to the ground.", since=2, table=".1f"
    )
    shear_coefficient: FloatArray = by_storey(
        "",
        "The largest inertia force of the floors at and above, over their weight.",
        since=2,
        table=".3f",
    )
    peak_overturning: FloatArray = by_storey(
        "kN·m", "The largest moment of those forces at the storey's foot.", since=2, table=",.0f"
    )
    viscous_work: FloatArray = by_storey("kN·m", "∫F dδ of the viscous devices.", since=2)
    peak_viscous_force: FloatArray = by_storey(
        "kN", "The largest force of the viscous devices together.", since=2, table=",.0f"
    )
    frame_damage: FloatArray = by_storey(
        "", "The largest Miner's sum D of the frame's springs.", since=2, table=".3f"
    )
    damper_damage: FloatArray = by_storey(
        "", "The largest Miner's sum D of the hysteretic dampers.", since=2, table=".3f"
    )
    ductility: FloatArray = by_storey(
        "",
        "The peak drift over the frame's yield drift, the least of several.",
        since=3,
        table=".2f",
    )
    largest_damper_eta: FloatArray = by_storey("", "The largest η of any one damper.", since=3)
    peak_shear_drift: FloatArray = by_storey(
        "m", "The largest drift less that of bending and rocking.", since=3, table=".2f"
    )
    beam_ductility: FloatArray = by_storey(
        "", "The largest μ of the ends of the beams on top of the storey.", since=3, table=".2f"
    )
    beam_damage: FloatArray = by_storey(
        "", "The largest Miner's sum of those ends.", since=3, table=".3f"
    )
    column_ductility: FloatArray = by_storey(
        "", "The largest μ of the columns' ends.", since=3, table=".2f"
    )
    column_damage: FloatArray = by_storey(
        "", "The largest Miner's sum of the columns' ends.", since=3, table=".3f"
    )
    ends: Ends = by_end("Every end of a frame's members.", since=3)
    events: Events = by_event("Each event, if the record is a sequence.", since=3)
    usage: Usages = by_storey("", "The demand over each limit that the model states.", since=3)
    within_limits: Flag = value("", "Whether the run stood, and no usage is above 1.", since=3)


@dataclass(frozen=True, eq=False)
class _RecordName(Result):
    record: str = value("", "The record's name.")
    component: str | None = value("", "The record's component.")


@dataclass(frozen=True, eq=False)
class Response(RunValues[float, bool, float | None, int | None], _RecordName):
    """One time history (時刻歴応答). After a collapse, the values are those at that moment.

    Arrays have a value a storey, lowest first, and NaN for what does not apply.
    """

    history: History | None = hidden_field("Every step, if the run had histories=True.")

    def _figures(self) -> Iterable[Figures]:
        for one in figures_of(self):
            yield replace(one, axes=("run", *one.axes), values=one.values[None])


@dataclass(frozen=True, eq=False)
class RunBatch(RunValues[FloatArray, BoolArray, FloatArray, IntArray]):
    """Many time histories: each field has a row a run."""

    record_index: IntArray = value("", "Each run's place among the records.")
