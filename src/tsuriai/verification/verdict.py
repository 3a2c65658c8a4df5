"""A verification in words: does the design hold, was the test fair, and why do drifts differ?"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.phrases import Phrase, joined
from ..closed_form.energy_result import EnergyMethod, all_hold
from ..closed_form.isolation import unmet_conditions
from ..response.limits import within_limits
from ..response.repeats import repeats_note
from ..structure.building import Building
from ..structure.kinds import may_be_steel_frame
from ..structure.limit_drifts import limit_drifts
from ..structure.stiffness import bends
from ..structure.unchecked import COLUMNS_YIELD, NO_TERM_FOR_BENDING, not_checked, unchecked_in_runs
from .comparison import VerifiedBatch
from .coverage import ENOUGH_RUNS
from .differences import ENERGY_CAUSES, ISOLATION_CAUSES, akiyama_sentences, drift_sentences
from .fairness import fairness_sentences
from .limits_used import storey_limit_sentences, usage_sentences
from .members import MemberEnds, count_of, known_usages
from .summary import Summary, distinct


class _Wording(NamedTuple):
    """What a closed form calls itself, its earthquake, and the reasons for its errors."""

    method: Phrase
    earthquake: str
    causes: dict[str, str]


_ENERGY_METHOD = _Wording(Phrase("the energy method"), "Vs", ENERGY_CAUSES)
_ISOLATION = _Wording(Phrase("Notification 2009"), "Sa", ISOLATION_CAUSES)

# By whether the design passes, and whether a run fails. Storey springs know only storey limits.
_OF_STOREYS = {
    (True, True): "The design passes {method}, but exceeds its storey limits in {failing} of "
    "{runs}.",
    (True, False): "The design passes {method}, and keeps within its storey limits in {count} of "
    "{runs}.",
    (False, True): "The design FAILS {method}, and exceeds its storey limits in {failing} of "
    "{runs}.",
    (False, False): "The design FAILS {method}, although it keeps within its storey limits in "
    "{count} of {runs}.",
}
_OF_MEMBERS = {
    (True, True): "The design passes {method}, but does NOT hold in {failing} of {runs}.",
    (True, False): "The design passes {method}, and holds in {count} of {runs}.",
    (False, True): "The design FAILS {method}, and does not hold in {failing} of {runs}.",
    (False, False): "The design FAILS {method}, although it holds in {count} of {runs}.",
}


class Verdict:
    """The sentences of a verification. One whose figure an older file lacks is left out."""

    def __init__(
        self, building: Building, method: EnergyMethod, runs: VerifiedBatch, summary: Summary
    ) -> None:
        self.building, self.method, self.summary = building, method, summary
        self.runs = distinct(runs) if summary.repeats else runs

    def paragraphs(self) -> list[str]:
        """Return the verdict in English, as it is stored."""
        return [phrase.english for phrase in self.phrases()]

    def phrases(self, *, with_unchecked: bool = True) -> list[Phrase]:
        """Return the verdict, a Phrase a paragraph."""
        method, _, causes = self._words
        unchecked = not_checked(unchecked_in_runs(self.building)) if with_unchecked else []
        ends = MemberEnds.of(self.building, self.runs)
        holds = [*self._collapses(), self._design(), *self._conditions()]
        holds += [*(ends.sentences() if ends else ()), *self._share()]
        limits = [
            *storey_limit_sentences(self.summary, self._count),
            *usage_sentences(self.building, self.method, self.runs, self.summary),
            *unchecked,
        ]
        groups = (
            *([holds, limits] if ends else [holds + limits]),
            fairness_sentences(self.building, self.method, self.runs, self.summary.level),
            [
                *drift_sentences(self.building, self.runs, self.summary, method, causes),
                *akiyama_sentences(self.runs),
            ],
            [*self._covering(), *self._scope(), *self._advice()],
        )
        return [joined(group) for group in groups if group]

    @property
    def _count(self) -> int:
        return len(self.runs.collapsed)

    @property
    def _words(self) -> _Wording:
        return _ISOLATION if self.method.isolation else _ENERGY_METHOD

    @property
    def _method_has_limits(self) -> bool:
        method = self.method
        usages = [method.isolation.usage] if method.isolation else method.frame_usage
        return not np.isnan([*usages, *method.damper_usage]).all()

    @property
    def _certain_failures(self) -> int:
        """The runs that fail for more than an end that yields without a fatigue curve."""
        runs = self.runs
        if not self.summary.members:
            return int((~runs.within_limits).sum())
        return int((~within_limits(known_usages(runs), runs.collapsed)).sum())

    def _design(self) -> Phrase:
        passes, failing = all_hold(self.method.ok), int((~self.runs.within_limits).sum())
        certain = self._certain_failures
        if passes is None and not failing:
            template = "The model states no limit, so {method} gives no verdict."
        elif passes is None:
            template = (
                "The model gives {method} no limit to check, but fails in {failing} of {runs}."
            )
        elif failing > certain > 0:
            template = (
                "The design passes {method}, but does NOT hold in {certain} of {runs}, and is not "
                "shown to hold in {more} more."
                if passes
                else "The design FAILS {method}, does not hold in {certain} of {runs}, and is not "
                "shown to hold in {more} more."
            )
        elif failing > certain:
            template = (
                "The design passes {method}, but is NOT shown to hold in {failing} of {runs}."
                if passes
                else "The design FAILS {method}, and is not shown to hold in {failing} of {runs}."
            )
        elif self.summary.members:
            template = _OF_MEMBERS[passes, failing > 0]
        else:
            template = _OF_STOREYS[passes, failing > 0]
        return Phrase(
            template,
            method=self._words.method,
            runs=count_of(self._count),
            failing=f"{failing:,}",
            certain=f"{certain:,}",
            more=f"{failing - certain:,}",
            count=f"{self._count:,}",
        )

    def _conditions(self) -> Iterator[Phrase]:
        if self.method.isolation:
            yield from unmet_conditions(self.method.isolation)
        elif self.summary.members and COLUMNS_YIELD.english in self.method.unchecked:
            yield Phrase("The method does NOT apply, since columns yield above the base.")

    def _share(self) -> Iterator[Phrase]:
        if repeats := self.summary.repeats:
            yield repeats_note(repeats, self._count + repeats)
        low, high = self.summary.within_interval
        if all_hold(self.method.ok) is not None and np.isfinite(low):
            decimals = 0 if self._count <= 100 else 1
            parts = 100 * 10**decimals
            yield Phrase(  # rounded outwards, so that 99.7 % never reads as 100 %
                "With 90 % confidence it holds under {low} to {high} % of such motions."
                if self.summary.members
                else "With 90 % confidence, {low} to {high} % of such motions keep within them.",
                low=f"{math.floor(low * parts) / 10**decimals:g}",
                high=f"{math.ceil(high * parts) / 10**decimals:g}",
            )

    def _collapses(self) -> Iterator[Phrase]:
        if self.summary.collapses:
            yield Phrase(
                "The building collapses under {count:,} of the records, left out of the ratios.",
                count=self.summary.collapses,
            )

    def _covering(self) -> Iterator[Phrase]:
        if np.isnan(self.summary.within_share):
            return
        if np.isnan(self.summary.covering_factor):
            template = "No factor on {earthquake} covers 84 % of the runs."
        elif self.summary.repeats is not None and self._method_has_limits:
            template = (
                "With {earthquake} times {factor:.2f}, the method's largest usage would cover "
                "84 % of these runs; the margin is {margin:.2f}."
            )
        else:  # as always in an older file, which has no count of repeats
            template = (
                "With {earthquake} times {factor:.2f}, the largest predicted drift angle would "
                "cover 84 % of these runs."
            )
        yield Phrase(
            template,
            earthquake=self._words.earthquake,
            factor=self.summary.covering_factor,
            margin=self.method.margin,
        )
        if self._count < ENOUGH_RUNS:
            yield Phrase(
                "There are too few records to tell this or the share closely; use {enough} or "
                "more, such as assumed:1-20.",
                enough=ENOUGH_RUNS,
            )

    def _advice(self) -> Iterator[Phrase]:
        if self._certain_failures:
            yield Phrase("tsuriai strengthen finds the least dampers with which it would hold.")

    def _scope(self) -> Iterator[Phrase]:
        if self.summary.sequence_factor > 1:
            yield Phrase(
                "Notification 2009 has no term for a second event. Only Akiyama's balance takes "
                "the events as one long motion, with its energy and sNe times {factor:.2f}."
                if self.method.isolation
                else "The prediction takes a sequence's events as one long motion, with q and sNe "
                "times {factor:.2f}.",
                factor=self.summary.sequence_factor,
            )
        has_viscous = any(storey.viscous_devices for storey in self.building.storeys)
        if has_viscous and not self.method.isolation:
            yield Phrase("The prediction leaves out the viscous devices; the runs have them.")
        if limit_drifts(self.building).estimated.any():
            yield Phrase("The limit drifts are estimates for this cycle factor.")
        if bends(self.building):
            yield NO_TERM_FOR_BENDING
        if may_be_steel_frame(self.building):
            yield Phrase("If this is a steel moment frame, --as-frame gives it columns.")
