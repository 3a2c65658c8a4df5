"""Simulated waves for the code spectrum (告示波), and their names as a source of records."""

import re
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from ..closed_form.code_spectrum import design_acceleration
from ..errors import InputError, at, numbers, warn
from ..files.columns import read_columns, split_lines
from ..files.dialect import split_heading
from ..files.text import read_text
from ..motion import simulation
from ..motion.options import RecordOptions
from ..motion.reading import Reader, Source, finished
from ..motion.record import Record, label, one_record
from ..motion.simulation import Target, Wave
from ..results import FloatArray
from ..schema import Checked, Positive
from ..structure.building import Building
from ..units import known_unit

_MOST_WAVES = 1000


class _Request(Checked):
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
    request = _Request(**given)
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


class SiteReader(Reader):
    """Also reads `wave:1-5` and `wave:soil=2,seed=3`: waves for a building's site, by seed."""

    def __init__(self, building: Building | None = None) -> None:
        self.building = building

    def read(self, source: Source, options: RecordOptions, *, nested: bool = False) -> list[Record]:
        """Return the records of any source."""
        if not str(source).startswith("wave:"):
            return super().read(source, options, nested=nested)
        with at(source):
            waves = [wave(**dict(request)) for request in self._requests(str(source)[5:])]
            for made in waves:
                if not made.ok:
                    warn(f"{made.name} misses the acceptance figures; try another seed.")
            return [finished(made.record, options) for made in waves]

    def _requests(self, text: str) -> list[_Request]:
        given: dict[str, Any] = {}
        for part in filter(None, text.split(",")):
            key, _, item = part.rpartition("=")
            given[key or "seed"] = item
        seeds = re.fullmatch(r"(\d+)(?:-(\d+))?", given.pop("seed", "1"))
        if not seeds or not 0 <= int(seeds[2] or seeds[1]) - int(seeds[1]) < _MOST_WAVES:
            raise InputError(f"expected a seed or up to {_MOST_WAVES} seeds, such as wave:1-5.")
        if self.building:
            site = self.building.energy_method
            if not given.keys() & {"soil", "gs"}:
                if not (site.soil or site.gs):
                    raise InputError(
                        "the model states no soil; name one, as in wave:soil=2,seed=1."
                    )
                given |= {"soil": site.soil, "gs": site.gs}
            given.setdefault("zone", site.zone)
        first, last = int(seeds[1]), int(seeds[2] or seeds[1])
        return [_Request(**given, seed=seed) for seed in range(first, last + 1)]
