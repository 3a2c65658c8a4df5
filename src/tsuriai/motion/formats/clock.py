"""Finding the sampling interval in a column of times, however coarsely they were printed."""

import re
from dataclasses import dataclass

import numpy as np

from ...base.errors import InputError, OtherKindError
from ...base.results import FloatArray
from ...base.units import unit_size
from ...files.headings import Heading

ACCELERATION = re.compile(r"(?i)acc|加速度")
_TIME = re.compile(r"(?i)^(t|s|sec\w*|ms(ec)?)$|time|zeit|temps|時間|時刻|秒")


@dataclass(frozen=True)
class Stated:
    """What a header says of the samples. None stands for what it does not say."""

    unit: str | None
    intervals: tuple[float, ...]  # in s; an analysis's own may stand beside the record's
    samples: int | None
    is_thinned: bool  # so that a stated interval may be an earlier one

    def _like(self, dt: float) -> float | None:
        return next((own for own in self.intervals if abs(own / dt - 1) <= 1e-3), None)

    def check(self, dt: float) -> None:
        """Refuse a time column whose interval contradicts the header."""
        if self.intervals and not (self.is_thinned or self._like(dt)):
            raise InputError(
                f"the header gives an interval of {self.intervals[0]:g} s, but the time column "
                f"{dt:g} s; correct the file, or give --dt with --overrule."
            )

    def interval(self, given: float | None) -> float | None:
        """Return the samples' interval. If it is in doubt, the one that the user has `given`."""
        if given is None and len(self.intervals) > (0 if self.is_thinned else 1):
            listed = " and ".join(f"{dt:g}" for dt in self.intervals)
            doubt = " and says that the record was resampled" if self.is_thinned else ""
            raise InputError(
                f"the header gives the intervals {listed} s{doubt}; say with --dt which is that "
                "of the samples."
            )
        first = None if self.is_thinned else next(iter(self.intervals), None)
        return (given and self._like(given)) or first


def check_clock(heading: str) -> None:
    """Refuse a first column that is a spectrum's, or a time in a unit that is not known."""
    if re.match(r"(?i)(natural )?(period|freq)|(固有)?(周期|振動数)|周波数", heading):
        raise OtherKindError(f"{heading!r} heads a spectrum; give the record itself.")
    if unit := re.search(
        r"(?i)[(\[] ?([uμn]s(ec)?|min\w*|h|hr|hours?|分|[\d./]+ ?s) ?[)\]]", heading
    ):
        raise InputError(f"{unit[1]!r} is no unit of time that is read; give the times in s or ms.")


def is_named_time(heading: Heading) -> bool:
    """Return whether a column's name or unit says that it is the time."""
    accelerates = ACCELERATION.search(heading.name) or unit_size(heading.unit, "acceleration")
    return bool(unit_size(heading.unit, "time") or _TIME.search(heading.name)) and not accelerates


def looks_like_time(values: FloatArray) -> bool:
    """Return whether a column with no name rises as steadily as only a clock or a count does."""
    steps = np.diff(values)
    if not len(steps):
        return False
    rises = steps[steps > 0]
    usual = np.median(rises) if len(rises) else 0
    steady = len(rises) and np.mean(np.abs(rises - usual) < 0.55 * usual) >= 0.6
    return bool(steady and len(rises) > 0.2 * len(steps) and np.mean(steps >= 0) >= 0.9)


def _resolution(times: FloatArray) -> float:
    """Return the last printed digit, where it is coarsest: at the end."""
    for digits in range(9):
        if np.allclose(times[-200:], np.round(times[-200:], digits), rtol=0, atol=1e-10):
            return 10.0**-digits
    return 1e-9


def _simplest(dt: float, doubt: float) -> float:
    """Return the roundest interval or sampling rate within `doubt` of dt."""
    rounded = [float(f"{dt:.{digits}g}") for digits in range(1, 10)]
    by_rate = 1 / max(round(1 / dt), 1)
    candidates = [rounded[0], by_rate, *rounded[1:]]
    exact = [guess for guess in candidates[:4] if abs(guess - dt) <= 1e-9 * dt]
    return [*exact, *(guess for guess in candidates if abs(guess - dt) <= doubt), dt][0]


def sampling_interval(times: FloatArray, line_numbers: list[int]) -> float:
    """Return the interval of evenly spaced times; refuse a gap, a step back or an uneven clock."""
    steps = np.diff(times)
    if len(steps) == 0:
        raise InputError("there is only one sample; a record needs at least two.")
    dt, resolution = float(steps.mean()), _resolution(times)
    usual = float(np.median(steps))
    odd = np.abs(steps - usual) > 0.4 * usual
    misfit = np.abs(times - times[0] - dt * np.arange(len(times)))
    # Coarse print makes many steps odd by one digit, in a steady pattern. A gap makes one.
    coarse = dt > 0 and odd.sum() > max(3, 0.02 * len(steps)) and misfit.max() < 1.01 * resolution
    if (odd.any() or usual <= 0) and not coarse:
        row = int(np.argmax(odd | (steps <= 0)))
        what = "a gap" if steps[row] > usual else "a step back, a repeat or a short step"
        raise InputError(
            f"time goes from {times[row]:g} to {times[row + 1]:g}, {what} in steps of {usual:g}; "
            "restore the missing or misplaced samples.",
            f"line {line_numbers[row + 1]}",
        )
    if misfit.max() > max(1.01 * resolution, 0.05 * dt):
        raise InputError(
            f"time is not evenly spaced (steps from {steps.min():g} to {steps.max():g}); "
            "resample the record at one interval.",
            f"line {line_numbers[int(np.argmax(misfit))]}",
        )
    return _simplest(dt, max(resolution, misfit.max()) / len(steps) if misfit.max() > 1e-9 else 0)
