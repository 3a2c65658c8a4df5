"""Floor response spectra (床応答スペクトル): what a floor's motion does to what stands on it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, numbers
from ..base.results import FloatArray, Result, by_storey, value
from ..motion.record import quiet_record
from ..motion.spectra import spectra
from .runs import Response

DEFAULT_PERIODS = np.geomspace(0.05, 5, 41)


@dataclass(frozen=True, eq=False)
class FloorSpectra(Result):
    """The elastic spectra of each floor's absolute acceleration, under one record."""

    _axes: ClassVar[tuple[str, ...]] = ("storey", "period")

    record: str = value("", "The record's name.")
    component: str | None = value("", "The record's component.")
    damping: float = value("", "The damping ratio of what stands on the floor.")
    periods: FloatArray = value("s", "Its periods.")
    sa: FloatArray = by_storey("m/s²", "Its peak absolute acceleration at each period.")


def floor_spectra(
    run: Response, periods: ArrayLike | None = None, damping: float = 0.05
) -> FloorSpectra:
    """Return the response spectrum of the floor on top of each storey.

    What stands on the floor is taken to be so light that it does not act back on the building.

    Parameters
    ----------
    run : Response
        A run made with histories=True.
    periods : array, optional
        The periods in s; by default 41 from 0.05 to 5 s.
    damping : float, default 0.05
        The damping ratio of what stands on the floor.

    Returns
    -------
    FloorSpectra
        `sa` in m/s², with a row a storey and a column a period.
    """
    if not isinstance(run, Response) or run.history is None:
        raise InputError("give one run with its history; make it with histories=True.")
    at_periods = numbers("period", DEFAULT_PERIODS if periods is None else periods, above=0)
    ratio = number("damping", damping, least=0, below=1)
    motions = [quiet_record(floor, run.step, run.record) for floor in run.history.acceleration.T]
    return FloorSpectra(
        record=run.record,
        component=run.component,
        damping=ratio,
        periods=at_periods.flatten(),
        sa=np.array([floor.sa for floor in spectra(motions, at_periods.ravel(), ratio)]),
    )
