"""What every closed form offers to verification and campaigns."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..motion.code_spectrum import warn_of_site
from ..structure.arrays import masses
from ..structure.building import Building
from ..structure.limit_drifts import limit_drifts, with_cycle_factor


class Margin(NamedTuple):
    """The least factor on the earthquake at which a check fails; NaN and None if none does."""

    factor: float
    storey: int | None
    check: str | None


class Predicted(NamedTuple):
    """What the design earthquake does, by storey."""

    peak_drift: FloatArray
    damper_eta: FloatArray
    frame_usage: FloatArray
    damper_usage: FloatArray


class Balance(ABC):
    """A closed form, worked out for a building of storey springs. Units are kN, m, t and s.

    `cycle_factor` replaces the model's sNe and q, and the limit drifts follow it. `building` is the
    model with those in force. Whatever a closed form has no term for is NaN.
    """

    period: float
    input_energy = np.nan
    code_drift = np.nan  # of an isolator
    subject: Building  # what is run beside it: `building`, or a frame whose springs those are
    doubts: tuple[Phrase, ...] = ()  # of how its springs were found, which a check warns of
    unchecked: tuple[str, ...] = ()  # what those springs do not stand for

    def __init__(self, building: Building, cycle_factor: float | None = None) -> None:
        self.building = self.subject = with_cycle_factor(building, cycle_factor)
        self.settings = self.building.energy_method
        self.cycle_factor = self.settings.stated_cycle_factor
        self.mass = float(masses(building).sum())
        self.limit_drift, self.limit_is_estimate = limit_drifts(self.building)

    def warn_of_site(self) -> None:
        """Warn of a design earthquake that no site has. Whatever relies on it calls this."""
        warn_of_site(self.building.name, self.settings.zone, self.settings.gs)

    @abstractmethod
    def predicted(self) -> Predicted:
        """Return the response to the design earthquake."""

    @abstractmethod
    def margin(self) -> Margin:
        """Return the least factor on the design earthquake at which a check fails."""

    @abstractmethod
    def factor_for_angle(self, angle: float) -> float:
        """Return the least such factor at which a predicted drift angle reaches `angle`."""

    @abstractmethod
    def factor_for_usage(self, usage: float) -> float:
        """Return the least such factor at which the predicted response has this largest usage."""

    @abstractmethod
    def level_periods(self) -> FloatArray:
        """Return the periods at which a record is set beside the design earthquake, rising."""

    @abstractmethod
    def design_psv(self, periods: FloatArray) -> FloatArray:
        """Return the design earthquake's 5 % pSv."""

    def energy_drift(self, ve: ArrayLike) -> FloatArray:
        """Return an isolator's drift for each total input VE."""
        return np.full(np.shape(ve), np.nan)

    def concentration_terms(self) -> FloatArray:
        """Return s, p·pt and Qu/Qfu, a row each."""
        return np.full((3, len(self.limit_drift)), np.nan)
