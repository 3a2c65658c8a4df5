"""How much of each limit do the runs use, beside what was predicted?"""

from collections.abc import Iterator

import numpy as np

from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..closed_form.energy_result import EnergyMethod
from ..structure.building import Building
from ..structure.storey_names import storey_called
from .comparison import VerifiedBatch
from .members import count_of
from .summary import Summary


def storey_limit_sentences(summary: Summary, count: int) -> Iterator[Phrase]:
    """Say how the method's storey limits judge a frame's runs, and where its members differ."""
    if not (members := summary.members):
        return
    yield Phrase(
        "The method's storey limits are exceeded in {count:,} of {runs}.",
        count=members.past_storey_limits,
        runs=count_of(count),
    )
    if members.misses:
        yield Phrase(
            "They are on the UNSAFE side in {runs}, in which an end breaks within them.",
            runs=count_of(members.misses),
        )
    if members.false_alarms:
        yield Phrase(
            "They are on the safe side in {runs}, in which no end breaks although they are "
            "exceeded.",
            runs=count_of(members.false_alarms),
        )
    if not (members.misses or members.false_alarms or members.unjudged):
        yield Phrase("The members agree with them in every run.")


def usage_sentences(
    building: Building, method: EnergyMethod, runs: VerifiedBatch, summary: Summary
) -> Iterator[Phrase]:
    """Yield the largest usage of each kind of limit that the model states."""
    if frame := _largest(runs.frame_usage):
        usage, storey = frame
        if usage == 0:
            yield Phrase(
                "Frame usage is 0 in every run, against {predicted:.2f} predicted.",
                predicted=np.nanmax(method.frame_usage),
            )
        else:
            yield Phrase(
                "The frame's energy usage reaches {run:.2f} in {storey}, against "
                "{predicted:.2f} predicted.",
                run=usage,
                storey=storey_called(building, storey + 1),
                predicted=method.frame_usage[storey],
            )
    if damper := _largest(runs.damper_usage):
        usage, storey = damper
        yield Phrase(
            "The damper's usage reaches {run:.2f} in {storey}, against {predicted:.2f} predicted.",
            run=usage,
            storey=storey_called(building, storey + 1),
            predicted=method.damper_usage[storey],
        )
    if fatigue := _largest(runs.usage.fatigue):
        yield Phrase(
            "Miner's sum of fatigue reaches {run:.2f} in {storey}.",
            run=fatigue[0],
            storey=storey_called(building, fatigue[1] + 1),
        )
    limit = method.limit_drift if summary.members else np.nan
    if largest := _largest(np.fmax(runs.usage.drift, runs.peak_drift / limit)):
        yield Phrase(
            "The isolators' drift reaches {run:.2f} of its limit in {storey}."
            if building.storeys[largest[1]].isolation
            else "The drift reaches {run:.2f} of its limit in {storey}.",
            run=largest[0],
            storey=storey_called(building, largest[1] + 1),
        )


def _largest(values: FloatArray) -> tuple[float, int] | None:
    """Return the largest value of any run and its storey from 0, or None if there is no value."""
    by_storey = np.fmax.reduce(values, axis=0)
    if np.isnan(by_storey).all():
        return None
    return float(np.nanmax(by_storey)), int(np.nanargmax(by_storey))
