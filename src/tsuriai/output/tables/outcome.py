"""Whether runs hold, in words: how many do, and where each limit is passed most."""

from collections.abc import Iterator

import numpy as np

from ...base.phrases import Phrase, joined
from ...base.results import place_of_largest
from ...motion.record import label
from ...response.building_runs import Runs
from ...structure.storey_names import storey_called
from ...structure.unchecked import not_checked, unchecked_in_runs
from ...verification.members import MemberEnds
from .screen import WIDTH, shortened
from .table import MM


def _counts(runs: Runs) -> Phrase:
    count, past = len(runs), int((runs.batch.within_limits == 0).sum())
    if collapses := int(runs.batch.collapsed.sum()):
        template = "Runs: {count:,}; past a limit: {past:,}, {collapses:,} of them by COLLAPSE."
    elif np.isnan(runs.batch.usage.largest()).all():
        template = "Runs: {count:,}; none collapses."
    else:
        template = "Runs: {count:,}; past a limit: {past:,}."
    return Phrase(template, count=count, past=past, collapses=collapses)


def _passed_limits(runs: Runs) -> Iterator[Phrase]:
    batch = runs.batch
    for name, usage in batch.usage.by_name().items():
        if name == "member damage" or not (usage > 1).any():
            continue
        place = run, storey = place_of_largest(usage)
        record, drift = runs.records[batch.record_index[run]], MM * batch.peak_drift[place]
        template = "NG: {storey} has {usage:.2f} times its limit of {name} under {record}."
        if name == "drift":
            template = (
                "NG: {storey} drifts {drift:.1f} mm against a limit of {limit:.1f} mm "
                "under {record}."
            )
        yield Phrase(
            template,
            name=Phrase(name),
            storey=storey_called(runs.building, storey + 1),
            usage=usage[place],
            drift=drift,
            limit=drift / usage[place],
            record=shortened(label(record.name, record.component), WIDTH // 3),
        )


def outcome(runs: Runs, *, with_unchecked: bool = True) -> Phrase:
    """Return the verdict on plain runs."""
    unchecked = unchecked_in_runs(runs.building) if with_unchecked else []
    ends = MemberEnds.of(runs.building, runs.batch)
    members = ends.sentences() if ends else []
    return joined([_counts(runs), *members, *_passed_limits(runs), *not_checked(unchecked)])
