"""A verification in words: does the design hold, was the test fair, and why do drifts differ?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..base.phrases import Phrase, joined
from ..base.results import BoolArray, FloatArray
from ..closed_form.energy_method import EnergyMethod, all_hold
from ..structure.building import Building
from ..structure.limit_drifts import limit_drifts
from .comparison import VerifiedBatch
from .coverage import ENOUGH_RUNS
from .summary import Summary, geometric_mean

FAIR_LEVELS = (0.8, 1.25)  # of the records together
_FAIR_SPREAD = 2.0  # the strongest record over the weakest
_ASSUMED_DAMPING = 0.05
_FAR_MORE_ENERGY = 1.3


class _Wording(NamedTuple):
    """What a closed form calls itself, its earthquake, and the reasons for its errors."""

    method: Phrase
    earthquake: str
    causes: dict[str, str]


_ENERGY_METHOD = _Wording(
    Phrase("the energy method"),
    "Vs",
    {
        "input": "the motion brought more energy than the code assumes (input factor {factor:.2f})",
        "distribution": "that storey took more of the response than the method assigns it "
        "(distribution factor {factor:.2f})",
        "cycles": "the energy came in fewer, more one-sided cycles than the method assumes "
        "(cycles factor {factor:.2f})",
    },
)
_ISOLATION = _Wording(
    Phrase("Notification 2009"),
    "Sa",
    {
        "input": "the motion is stronger at Ts than the code's (input factor {factor:.2f})",
        "cycles": "damping reduces the response less than Fh assumes (cycles factor {factor:.2f})",
    },
)


def storey_ranges(where: BoolArray) -> str:
    """Return the storeys for which `where` holds, such as "1–3, 7"."""
    numbers = (np.flatnonzero(where) + 1).tolist()
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


@dataclass(frozen=True)
class Verdict:
    """The sentences of a verification. One whose figure an older file lacks is left out."""

    building: Building
    method: EnergyMethod
    runs: VerifiedBatch
    summary: Summary

    def paragraphs(self) -> list[str]:
        """Return the verdict in English, as it is stored."""
        return [phrase.english for phrase in self.phrases()]

    def phrases(self) -> list[Phrase]:
        """Return the verdict, a Phrase a paragraph."""
        groups = (
            [*self._collapses(), self._design(), *self._share(), *self._usages()],
            [*self._level(), *self._damping()],
            [*self._drift(), *self._akiyama()],
            [*self._covering(), *self._scope()],
        )
        return [joined(group) for group in groups if group]

    @property
    def _count(self) -> int:
        return len(self.runs.collapsed)

    @property
    def _words(self) -> _Wording:
        return _ISOLATION if self.method.isolation else _ENERGY_METHOD

    def _design(self) -> Phrase:
        passes, failing = all_hold(self.method.ok), int((~self.runs.within_limits).sum())
        if passes is None and not failing:
            template = "The model states no limit, so {method} gives no verdict."
        elif passes is None:
            template = (
                "The model gives {method} no limit to check, but fails in {failing} of {runs}."
            )
        elif passes and failing:
            template = "The design passes {method}, but does NOT hold in {failing} of {runs}."
        elif passes:
            template = "The design passes {method}, and holds in {count} of {runs}."
        elif failing:
            template = "The design FAILS {method}, and does not hold in {failing} of {runs}."
        else:
            template = "The design FAILS {method}, although it holds in {count} of {runs}."
        runs = Phrase("{count:,} runs" if self._count > 1 else "1 run", count=self._count)
        return Phrase(
            template,
            method=self._words.method,
            runs=runs,
            failing=f"{failing:,}",
            count=f"{self._count:,}",
        )

    def _share(self) -> Iterator[Phrase]:
        low, high = self.summary.within_interval
        if all_hold(self.method.ok) is not None and np.isfinite(low):
            decimals = 0 if self._count <= 100 else 1
            parts = 100 * 10**decimals
            yield Phrase(  # rounded outwards, so that 99.7 % never reads as 100 %
                "With 90 % confidence it holds under {low} to {high} % of such motions.",
                low=f"{math.floor(low * parts) / 10**decimals:g}",
                high=f"{math.ceil(high * parts) / 10**decimals:g}",
            )

    def _collapses(self) -> Iterator[Phrase]:
        if self.summary.collapses:
            yield Phrase(
                "The building collapses under {count:,} of the records, left out of the ratios.",
                count=self.summary.collapses,
            )

    def _usages(self) -> Iterator[Phrase]:
        if frame := _largest(self.runs.frame_usage):
            usage, storey = frame
            if usage == 0:
                yield Phrase(
                    "Frame usage is 0 in every run, against {predicted:.2f} predicted.",
                    predicted=np.nanmax(self.method.frame_usage),
                )
            else:
                yield Phrase(
                    "The frame's energy usage reaches {run:.2f} in storey {storey}, against "
                    "{predicted:.2f} predicted.",
                    run=usage,
                    storey=storey + 1,
                    predicted=self.method.frame_usage[storey],
                )
        if damper := _largest(self.runs.damper_usage):
            usage, storey = damper
            yield Phrase(
                "The damper's usage reaches {run:.2f} in storey {storey}, against {predicted:.2f} "
                "predicted.",
                run=usage,
                storey=storey + 1,
                predicted=self.method.damper_usage[storey],
            )
        if fatigue := _largest(np.fmax(self.runs.frame_damage, self.runs.damper_damage)):
            yield Phrase(
                "Miner's sum of fatigue reaches {run:.2f} in storey {storey}.",
                run=fatigue[0],
                storey=fatigue[1] + 1,
            )
        if largest := _largest(self.runs.peak_drift / limit_drifts(self.building).drift):
            yield Phrase(
                "The drift reaches {run:.2f} of its limit in storey {storey}.",
                run=largest[0],
                storey=largest[1] + 1,
            )

    def _level(self) -> Iterator[Phrase]:
        level, least, most = self.summary.level, self.runs.level.min(), self.runs.level.max()
        if np.isnan(level):
            return
        shown = f"{level:.2f}" + (f" ({least:.2f}–{most:.2f})" if most - least > 0.05 else "")
        if level < FAIR_LEVELS[0]:
            template = (
                "The records' level is {level}: they are weaker than the design earthquake, so "
                "the method looks safer than it is. --match scales each to level 1."
            )
        elif level > FAIR_LEVELS[1]:
            template = (
                "The records' level is {level}: they are stronger than the design earthquake, so "
                "the method looks less safe than it is. --match scales each to level 1."
            )
        elif most > _FAIR_SPREAD * least:
            template = (
                "The records' level is {level}: only on average are they as strong as the design "
                "earthquake. --match scales each to level 1."
            )
        else:
            template = "The records' level is {level}: as strong as the design earthquake."
        yield Phrase(template, level=shown)

    def _damping(self) -> Iterator[Phrase]:
        ratio, level = self.building.damping.ratio, self.summary.level
        if ratio >= _ASSUMED_DAMPING or not FAIR_LEVELS[0] <= level <= FAIR_LEVELS[1]:
            return
        energy = geometric_mean(self.runs.damage_ratio) / level**2
        if energy > _FAR_MORE_ENERGY:
            yield Phrase(
                "Their damage energy ED is {energy:.1f} times the code's. The method assumes about "
                "5 % damping, and the model has {damping:g} %; try --damping 0.05.",
                energy=energy,
                damping=round(100 * ratio, 6),
            )

    def _drift(self) -> Iterator[Phrase]:
        summary = self.summary
        if summary.worst_storey is None:
            return
        on_average, ever = summary.mean_ratio > 1, summary.largest_ratio > 1
        if not ever.any():
            template = (
                "In drift, {method} is on the safe side in every storey under every record: the "
                "closest is storey {storey}, at {worst:.2f} times the prediction under {record}."
            )
        elif not on_average.any():
            template = (
                "In drift, {method} is safe on average, but on the unsafe side in {storeys} under "
                "some records: storey {storey} reaches {worst:.2f} times the prediction under "
                "{record}, mainly because {cause}."
            )
        elif np.isnan(summary.ratio_scatter).all():
            template = (
                "In drift, {method} is on the unsafe side in {storeys}: storey {storey} reaches "
                "{worst:.2f} times the prediction under {record}, mainly because {cause}."
            )
        else:
            template = (
                "In drift, {method} is on the unsafe side in {storeys}: storey {storey} is on "
                "average {mean:.2f} times the prediction, and {worst:.2f} times under {record}, "
                "mainly because {cause}."
            )
        unsafe = on_average if on_average.any() else ever
        yield Phrase(
            template,
            method=self._words.method,
            storeys=Phrase(
                "storeys {numbers}" if unsafe.sum() > 1 else "storey {numbers}",
                numbers=storey_ranges(unsafe),
            ),
            storey=summary.worst_storey,
            mean=summary.mean_ratio[summary.worst_storey - 1],
            worst=summary.worst_ratio,
            record=summary.worst_record,
            cause=Phrase(
                self._words.causes.get(summary.cause or "", ""), factor=summary.cause_factor
            ),
        )

    def _akiyama(self) -> Iterator[Phrase]:
        ratios = (self.runs.peak_drift[:, 0] / self.runs.energy_drift)[~self.runs.collapsed]
        if len(ratios) and np.isfinite(ratios).all():
            yield Phrase(
                "The isolator's drift is on average {mean:.2f} times that of Akiyama's energy "
                "balance for each run's own VE, and at most {worst:.2f} times.",
                mean=ratios.mean(),
                worst=ratios.max(),
            )

    def _covering(self) -> Iterator[Phrase]:
        if np.isnan(self.summary.within_share):
            return
        if np.isnan(self.summary.covering_factor):
            template = "No factor on {earthquake} covers 84 % of the runs."
        else:
            template = (
                "With {earthquake} times {factor:.2f}, the largest predicted drift angle would "
                "cover 84 % of these runs."
            )
        yield Phrase(
            template, earthquake=self._words.earthquake, factor=self.summary.covering_factor
        )
        if self._count < ENOUGH_RUNS:
            yield Phrase(
                "There are too few records to tell this or the share closely; use {enough} or "
                "more, such as assumed:1-20.",
                enough=ENOUGH_RUNS,
            )

    def _scope(self) -> Iterator[Phrase]:
        has_viscous = any(storey.viscous_devices for storey in self.building.storeys)
        if has_viscous and not self.method.isolation:
            yield Phrase("The prediction leaves out the viscous devices; the runs have them.")
        if limit_drifts(self.building).estimated.any():
            yield Phrase("The limit drifts are estimates for this cycle factor.")


def _largest(values: FloatArray) -> tuple[float, int] | None:
    """Return the largest value of any run and its storey from 0, or None if there is no value."""
    by_storey = np.fmax.reduce(values, axis=0)
    if np.isnan(by_storey).all():
        return None
    return float(np.nanmax(by_storey)), int(np.nanargmax(by_storey))
