"""Why do the drifts differ? Where the prediction is unsafe, and by which of the three factors."""

from collections.abc import Iterator

import numpy as np

from ..base.phrases import Phrase, joined
from ..structure.building import Building
from ..structure.storey_names import storey_called, storeys_called
from .comparison import VerifiedBatch
from .summary import Summary, causes_in

ENERGY_CAUSES = {
    "input": "the motion brought more energy than the code assumes (input factor {factor:.2f})",
    "distribution": "that storey took more of the response than the method assigns it "
    "(distribution factor {factor:.2f})",
    "cycles": "the energy came in fewer, more one-sided cycles than the method assumes "
    "(cycles factor {factor:.2f})",
}
ISOLATION_CAUSES = {
    "input": "the motion is stronger at Ts than the code's (input factor {factor:.2f})",
    "cycles": "damping reduces the response less than Fh assumes (cycles factor {factor:.2f})",
}
_MAIN = 1.5  # a main cause has this many times the logarithm of any other factor


def _because(factors: dict[str, float], wording: dict[str, str]) -> Phrase:
    """Name the main cause, or if there is none, the factors that share the blame."""
    name, largest = max(factors.items(), key=lambda pair: pair[1])
    near = {own: size for own, size in factors.items() if size > largest ** (1 / _MAIN)}
    if len(near) <= 1:
        return Phrase("mainly because {cause}", cause=Phrase(wording.get(name, ""), factor=largest))
    each = (Phrase("{name} {size:.2f}", name=Phrase(own), size=near[own]) for own in near)
    return Phrase("with no single cause (factors: {factors})", factors=joined(each, ", "))


def drift_sentences(
    building: Building,
    runs: VerifiedBatch,
    summary: Summary,
    method: Phrase,
    causes: dict[str, str],
) -> Iterator[Phrase]:
    """Yield the sentence on the drifts, unless every run collapsed."""
    if summary.worst_storey is None:
        return
    on_average, ever = summary.mean_ratio > 1, summary.largest_ratio > 1
    if not ever.any():
        template = (
            "In drift, {method} is on the safe side in every storey under every record: the "
            "closest is {storey}, at {worst:.2f} times the prediction under {record}."
        )
    elif not on_average.any():
        template = (
            "In drift, {method} is safe on average, but on the unsafe side in {storeys} under "
            "some records: {storey} reaches {worst:.2f} times the prediction under "
            "{record}, {because}."
        )
    elif np.isnan(summary.ratio_scatter).all():
        template = (
            "In drift, {method} is on the unsafe side in {storeys}: {storey} reaches "
            "{worst:.2f} times the prediction under {record}, {because}."
        )
    else:
        template = (
            "In drift, {method} is on the unsafe side in {storeys}: {storey} is on "
            "average {mean:.2f} times the prediction, and {worst:.2f} times under {record}, "
            "{because}."
        )
    factors = causes_in(runs, summary.worst_storey - 1)
    yield Phrase(
        template,
        method=method,
        storeys=storeys_called(building, on_average if on_average.any() else ever),
        storey=storey_called(building, summary.worst_storey),
        mean=summary.mean_ratio[summary.worst_storey - 1],
        worst=summary.worst_ratio,
        record=summary.worst_record,
        because=_because(factors, causes) if factors else "",
    )


def akiyama_sentences(runs: VerifiedBatch) -> Iterator[Phrase]:
    """Yield the isolators' drift beside Akiyama's balance, if the building has any."""
    ratios = (runs.peak_drift[:, 0] / runs.energy_drift)[~runs.collapsed]
    if len(ratios) and np.isfinite(ratios).all():
        yield Phrase(
            "The isolator's drift is on average {mean:.2f} times that of Akiyama's energy "
            "balance for each run's own VE, and at most {worst:.2f} times.",
            mean=ratios.mean(),
            worst=ratios.max(),
        )
