"""Simulated waves (告示波): what may be asked for, and making it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field, model_validator

from ..base.errors import InputError, at, numbers, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.schema import Checked, Positive, measured
from ..base.threads import Progress, for_each
from ..base.units import known_unit, quantity
from ..files.body import split_lines
from ..files.headings import split_heading
from ..files.leftovers import account_for, warn_of
from ..files.table import read_table
from ..files.text import read_text
from .record import Record, label, labels
from .simulation import envelopes
from .simulation.envelopes import USUAL_ENVELOPES, Envelope
from .simulation.fit import fitted_wave
from .simulation.oscillators import LONGEST, SHORTEST, Target
from .simulation.rating import Wave, rated

_TRIES = 4  # envelopes that are tried for a cycle factor
_SHORTEST_CODE_WAVE = 60.0  # s


def _envelope_times(given: object) -> tuple[float, float, float]:
    parts = given.split(",") if isinstance(given, str) else given
    if not isinstance(parts, Sequence | np.ndarray) or len(parts) != 3:
        raise InputError(f"expected RISE,FLAT,END in s, such as 5,35,120, but found {given!r}.")
    rise, flat, end = (quantity(part, "time") for part in parts)
    if not 0 < rise <= flat < end:
        raise InputError(
            "the three times count from the start, so 0 < RISE ≤ FLAT < END, as in 5,35,120; "
            f"found {rise:g},{flat:g},{end:g}."
        )
    if not envelopes.SHORTEST_WAVE <= end <= envelopes.LONGEST_WAVE:
        raise InputError(
            f"END must be from {envelopes.SHORTEST_WAVE:g} to {envelopes.LONGEST_WAVE:g} s, "
            f"not {end:g}."
        )
    return rise, flat, end


CycleFactor = Annotated[
    float, Field(ge=envelopes.LEAST_CYCLE_FACTOR, le=envelopes.MOST_CYCLE_FACTOR), measured(None)
]


class WaveRequest(Checked):
    """The options of `tsuriai wave`, and of the long form of `wave:`."""

    target: Literal["code", "energy"] = "code"
    soil: Literal[1, 2, 3] | None = None
    level: Literal["rare", "very-rare"] = "very-rare"
    zone: Positive | None = None
    gs: Positive | None = None
    seed: Annotated[int, Field(ge=0)] = 1
    cycle_factor: CycleFactor | None = None
    envelope: Annotated[tuple[float, float, float], BeforeValidator(_envelope_times)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cycle_factor and self.envelope:
            raise InputError("a cycle factor chooses the envelope; give only one of the two.")
        return self

    @property
    def site_name(self) -> str:
        """The site as a wave's name has it."""
        return f"Gs {self.gs:g}" if self.gs else f"soil {self.soil}" if self.soil else "bedrock"

    @property
    def shape_name(self) -> str:
        """What a wave's name adds for a cycle factor or an envelope."""
        if self.envelope:
            return " envelope " + "/".join(f"{time:g}" for time in self.envelope)
        return f" cycle factor {self.cycle_factor:g}" if self.cycle_factor else ""


def tabulated_target(
    periods: ArrayLike, accelerations: ArrayLike, span: ArrayLike = (SHORTEST, LONGEST)
) -> Target:
    """Return a user's spectrum, linear in the logarithms, and falling as 1/T past its end.

    It must cover the periods `span`.
    """
    period, sa = numbers("period", periods, least=0), numbers("Sa", accelerations, above=0)
    if period.ndim != 1 or period.shape != sa.shape or (np.diff(period) <= 0).any():
        raise InputError("a spectrum needs rising periods, with one acceleration each.")
    shortest, longest = np.min(span), np.max(span)
    if period[0] > shortest * 1.001 or period[-1] < longest * 0.999:
        raise InputError(
            f"the spectrum runs from {period[0]:g} to {period[-1]:g} s; it must cover "
            f"{shortest:.3g} to {longest:.3g} s."
        )

    def acceleration(at_periods: FloatArray) -> FloatArray:
        inside = np.exp(np.interp(np.log(at_periods), np.log(np.maximum(period, 0.01)), np.log(sa)))
        return inside * np.minimum(period[-1] / at_periods, 1)

    return Target(acceleration)


def read_spectrum(path: Path) -> tuple[FloatArray, FloatArray]:
    """Read two columns: the period in s, and the 5 % Sa with its unit in the heading."""
    with at(path):
        table = read_table(split_lines(read_text(path)))
        units = [
            split_heading(heading, ("time", "acceleration")).unit for heading in table.headings
        ]
        if len(units) != 2 or not units[1]:
            raise InputError("expected two columns with headings such as period [s], Sa [m/s2].")
        warn_of(path, account_for(table, (0, 1)))
        periods = table.column(0) * known_unit(units[0] or "s", "time")
        spectrum = periods, table.column(1) * known_unit(units[1], "acceleration")
        tabulated_target(*spectrum, span=periods)
        return spectrum


@dataclass(frozen=True)
class WaveOrder:
    """One wave to be made. Its name starts with `title`, and `phase` replaces the random one."""

    title: str
    target: Target
    request: WaveRequest
    phase: Record | None = None
    is_code_wave: bool = False  # whether the target is Notification 1461's own spectrum

    def __post_init__(self) -> None:
        if self.phase and (self.request.cycle_factor or self.request.envelope):
            raise InputError(
                "a record's phase brings its own envelope and cycles; leave out the envelope and "
                "the cycle factor."
            )

    @property
    def name(self) -> str:
        """The title, and the seed or the record of its phase."""
        if self.phase:
            return f"{self.title} phase {label(self.phase.name, self.phase.component)}"
        return f"{self.title} seed {self.request.seed}"

    def make(self) -> Wave:
        """Return the wave, or the closest to it."""
        request = self.request
        if self.phase:
            return self._fitted(envelopes.record_phase(self.phase))
        if request.cycle_factor:
            return self._with_cycles(request.cycle_factor)
        given = request.envelope
        envelope = Envelope.to_a_tenth(*given) if given else USUAL_ENVELOPES[request.level]
        return self._fitted(envelopes.random_phase(envelope.samples(), request.seed))

    def _fitted(self, phasing: envelopes.Phasing) -> Wave:
        cycles = self.request.cycle_factor
        return rated(self.name, fitted_wave(self.target, phasing, cycles), self.target, cycles)

    def _with_cycles(self, cycle_factor: float) -> Wave:
        """Return the first wave that is accepted, as the envelope is made longer or shorter."""
        stretch = 1.0
        for _ in range(_TRIES):
            envelope = envelopes.envelope_for_cycles(cycle_factor, stretch)
            wave = self._fitted(envelopes.random_phase(envelope, self.request.seed))
            if wave.ok:
                break
            # The cycle factor grows about as the length to the power of ⅔.
            correction = (cycle_factor / wave.cycle_factor) ** 1.5
            stretch *= np.clip(correction, 0.7, 1.5) if abs(correction - 1) > 0.1 else 1.1
        return wave


def make_waves(orders: Sequence[WaveOrder], progress: Progress | None = None) -> list[Wave]:
    """Return the waves, and warn of code waves that are too short."""
    # The sums of a short wave end so soon that threads would only wait for the interpreter.
    are_short = all((order.request.cycle_factor or np.inf) < 1.5 for order in orders)
    waves = for_each(WaveOrder.make, orders, progress, threads=1 if are_short else None)
    code = [wave.record for order, wave in zip(orders, waves, strict=True) if order.is_code_wave]
    if short := [record for record in code if record.time[-1] < _SHORTEST_CODE_WAVE - 1e-6]:
        words = (
            "{records}: {seconds:.0f} s is shorter than the 60 s that Notification 1461 asks of a "
            "code wave. Use a longer envelope or phase for a submission."
        )
        seconds = int(min(record.time[-1] for record in short) + 1e-6)
        warn(Phrase(words, records=labels(short), seconds=seconds))
    return waves
