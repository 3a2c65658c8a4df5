"""The measures of a record's intensity (地震動強さの指標) that an IDA can scale to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers, unknown, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..motion.measures import average_accelerations, peak_velocities, refuse_silence
from ..motion.record import Record
from ..motion.sequences import events_of
from ..motion.spectra import ElasticOscillators


class Measure(NamedTuple):
    """How a measure is written, and the values at which it was likely given in cm."""

    symbol: str
    unit: str = ""
    kind: str | None = None  # of quantity, for values written with a unit
    doubtful: float = np.inf  # above any recorded motion, though an IDA may go there
    absurd: float = np.inf
    in_cm: str = ""


MEASURES = {
    "scale": Measure("scale"),
    "pgv": Measure("PGV", "m/s", "velocity", doubtful=5, absurd=20, in_cm="50 kine is 0.5"),
    "sa": Measure(
        "pSa(T1)", "m/s²", "acceleration", doubtful=100, absurd=200, in_cm="400 gal is 4"
    ),
    "sa_avg": Measure(
        "Sa,avg(T1)", "m/s²", "acceleration", doubtful=100, absurd=200, in_cm="400 gal is 4"
    ),
    "ve": Measure("VE(T1)", "m/s", "velocity", doubtful=10, absurd=20, in_cm="150 kine is 1.5"),
}


def checked_intensities(measure: str, intensities: ArrayLike) -> FloatArray:
    """Return the intensities as one row, refusing those that were surely meant as kine or gal."""
    values = numbers("intensity", intensities, above=0).flatten()
    if measure not in MEASURES:
        raise unknown("measure", measure, MEASURES)
    about, largest = MEASURES[measure], values.max()
    advice = f"intensities of {measure} are in {about.unit}: {about.in_cm}."
    if largest >= about.absurd or values.min() > about.doubtful:
        raise InputError(f"{largest:g} {about.unit} cannot be meant; {advice}")
    if largest > about.doubtful:
        warn(
            Phrase(
                "{largest:g} {unit} is far above any recorded motion; intensities of {measure} are "
                "in {unit}: {in_cm}.",
                largest=largest,
                unit=about.unit,
                measure=measure,
                in_cm=Phrase(about.in_cm),
            )
        )
    return values


def own_intensities(records: Sequence[Record], measure: str, period: float) -> FloatArray:
    """Return each record's intensity as it stands, for a building of this first period (s).

    A sequence has that of its strongest event.
    """
    by_record = list(map(events_of, records))
    of_events = _intensities([event for own in by_record for event in own], measure, period)
    return np.maximum.reduceat(of_events, np.cumsum([0, *map(len, by_record[:-1])]))


def _intensities(records: Sequence[Record], measure: str, period: float) -> FloatArray:
    for record in records:
        refuse_silence(record)
    if measure == "sa":
        oscillator = ElasticOscillators(np.array([period]), 0.05)
        return np.concatenate([oscillator.frequency**2 * oscillator.sd(one) for one in records])
    if measure == "sa_avg":
        return average_accelerations(records, period)
    if measure == "ve":
        oscillator = ElasticOscillators(np.array([period]), 0.10)
        return np.concatenate([oscillator.ve(one) for one in records])
    return peak_velocities(records) if measure == "pgv" else np.ones(len(records))
