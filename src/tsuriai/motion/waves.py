"""Simulated waves for the code spectrum (告示波)."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from ..base.errors import InputError, at, numbers
from ..base.results import FloatArray
from ..base.schema import Checked, Positive
from ..base.units import known_unit
from ..files.columns import read_columns, split_lines
from ..files.dialect import split_heading
from ..files.text import read_text
from . import simulation
from .code_spectrum import design_acceleration
from .record import Record, label, one_record
from .simulation import Target, Wave


class WaveRequest(Checked):
    soil: Literal[1, 2, 3] | None = None
    level: Literal["rare", "very-rare"] = "very-rare"
    zone: Positive = 1.0
    gs: Positive | None = None
    seed: Annotated[int, Field(ge=0)] = 1


def _tabulated(periods: ArrayLike, accelerations: ArrayLike) -> Target:
    """Return a user's spectrum, linear in the logarithms, and falling as 1/T past its end."""
    period, sa = numbers("period", periods, least=0), numbers("Sa", accelerations, above=0)
    if period.ndim != 1 or period.shape != sa.shape or (np.diff(period) <= 0).any():
        raise InputError("a spectrum needs rising periods, with one acceleration each.")
    if period[0] > simulation.SHORTEST * 1.001 or period[-1] < simulation.LONGEST * 0.999:
        raise InputError(
            f"the spectrum runs from {period[0]:g} to {period[-1]:g} s; it must cover "
            f"{simulation.SHORTEST:g} to {simulation.LONGEST:g} s."
        )

    def target(at_periods: FloatArray) -> FloatArray:
        inside = np.exp(np.interp(np.log(at_periods), np.log(np.maximum(period, 0.01)), np.log(sa)))
        return inside * np.minimum(period[-1] / at_periods, 1)

    return target


def read_spectrum(path: Path) -> tuple[FloatArray, FloatArray]:
    """Read two columns: the period in s, and the 5 % Sa with its unit in the heading."""
    with at(path):
        table = read_columns(split_lines(read_text(path)))
        units = [split_heading(heading)[1] for heading in table.headings]
        if len(units) != 2 or not units[1]:
            raise InputError("expected two columns with headings such as period [s], Sa [m/s2].")
        periods = table.column(0) * known_unit(units[0] or "s", "time")
        spectrum = periods, table.column(1) * known_unit(units[1], "acceleration")
        _tabulated(*spectrum)
        return spectrum


def wave(
    *,
    soil: int | None = None,
    level: str = "very-rare",
    zone: float = 1.0,
    gs: float | None = None,
    seed: int = 1,
    phase: Record | None = None,
    spectrum: tuple[ArrayLike, ArrayLike] | None = None,
) -> Wave:
    """Return a wave that fits the code's 5 % spectrum S0·Z·Gs, by default at the bedrock.

    Its phase is random by `seed`, or that of the record `phase`. `spectrum`, as periods (s) and
    Sa (m/s²), replaces the code's; `level` then only chooses the envelope.
    """
    given: dict[str, Any] = {"soil": soil, "level": level, "zone": zone, "gs": gs, "seed": seed}
    request = WaveRequest(**given)
    level = request.level
    if spectrum is None:
        site = request.model_dump(exclude={"seed"})
        target: Target = partial(design_acceleration, **site)
        name = f"{level} " + (f"Gs {gs:g}" if gs else f"soil {soil}" if soil else "bedrock")
    elif soil or gs or zone != 1:
        raise InputError("a given spectrum replaces the code's; leave out soil, zone and gs.")
    else:
        target, name = _tabulated(*spectrum), "given spectrum"
    if phase is None:
        shape, name = simulation.random_phase(level, request.seed), f"{name} seed {seed}"
    else:
        shape = simulation.record_phase(one_record(phase))
        name = f"{name} phase {label(phase.name, phase.component)}"
    return simulation.simulate(f"wave {name}", target, *shape)
