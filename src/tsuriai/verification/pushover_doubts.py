"""What a frame's pushover shows that the energy method does not cover."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..base.phrases import Phrase
from ..base.results import BoolArray
from ..closed_form.member_limits import sets_limit
from ..closed_form.scope import LOSES_STRENGTH, doubt_in
from ..structure.building import Building
from ..structure.frames.network import Network
from ..structure.skeleton import bend
from ..structure.unchecked import COLUMNS_YIELD
from .member_push import Push
from .pushover_result import StoreyPush


def _early_yields(network: Network, pushes: Sequence[Push]) -> tuple[BoolArray, BoolArray]:
    """Return the storeys in which columns, and ends without a curve, yield within the limits."""
    ends, counted = network.ends, sets_limit(network)
    columns, uncurved = np.zeros((2, len(pushes[0].curves)), dtype=bool)
    for push in pushes:
        within = push.within_limits()
        for index, step in push.hinges.items():
            member = ends[index].member
            if not counted[index]:
                columns[member.storey - 1] |= within[:, step].all()
            elif not member.curve:
                uncurved[member.storey - 1] |= within[member.storey - 1, step]
    return columns, uncurved


def unchecked_ends(network: Network, pushes: Sequence[Push]) -> Iterator[Phrase]:
    """Yield the kinds of end that yield, but that no limit drift answers for."""
    columns, uncurved = _early_yields(network, pushes)
    if columns.any():
        yield COLUMNS_YIELD
    if uncurved.any():
        yield Phrase("the member ends that yield without a fatigue curve")


def doubts_of(
    building: Building, network: Network, pushes: Sequence[Push], storeys: Sequence[StoreyPush]
) -> Iterator[Phrase]:
    """Yield what the user of the storeys' springs must be warned of."""
    name = building.name
    columns, uncurved = _early_yields(network, pushes)
    yield from doubt_in(
        name,
        columns,
        Phrase(
            "columns yield above the base before any storey is at its limit. The energy method's "
            "limits are those of frames whose beams yield, so it does not apply; judge by time "
            "histories"
        ),
    )
    yield from doubt_in(
        name,
        uncurved | [math.isnan(storey.limit_drift) for storey in storeys],
        Phrase(
            "beam ends or column bases without a fatigue curve set no limit drift, and are not "
            "checked; give their sections a detail or fatigue"
        ),
    )
    yield from doubt_in(
        name,
        [storey.short_of_limit for storey in storeys],
        Phrase(
            "the push ends before a beam reaches its limit, so the last drift that the storey "
            "reached is taken"
        ),
    )
    falls = [any(bend(damper)[1] < 0 for damper in storey.dampers) for storey in building.storeys]
    for plane in network.planes:
        for end, spring in zip(plane.ends, plane.springs, strict=True):
            falls[end.member.storey - 1] |= bend(spring)[1] < 0
    yield from doubt_in(name, falls, LOSES_STRENGTH)
