"""What a model states no limit for, so that no verdict can cover it."""

from collections.abc import Callable, Sequence

from ..base.phrases import Phrase, joined
from .building import Building
from .spring import Spring
from .storey_names import storeys_called

NO_TERM_FOR_BENDING = Phrase(
    "The closed form has no term for bending, sway or rocking: it predicts from the shear springs."
)
COLUMNS_YIELD = Phrase("the columns that yield above the base")


def _without_limits(building: Building, is_limited: Callable[[Spring], object]) -> list[Phrase]:
    """Return the frames and dampers that have no limit, beside a frame's limit_drift."""
    frames = [
        not any(frame.limit_drift for frame in storey.frames)
        and not all(map(is_limited, storey.frames))
        for storey in building.storeys
    ]
    dampers = [
        not all(damper.rule == "elastic" or is_limited(damper) for damper in storey.dampers)
        for storey in building.storeys
    ]
    found = []
    if any(frames):
        found.append(
            Phrase(
                "the frame in {storeys} (no limit_drift)", storeys=storeys_called(building, frames)
            )
        )
    if any(dampers):
        found.append(
            Phrase(
                "a damper in {storeys} (no limit_eta)", storeys=storeys_called(building, dampers)
            )
        )
    return found


def unchecked_in_runs(building: Building) -> list[Phrase]:
    """Return what a time history is not held to any limit for."""
    uncounted = [f for storey in building.storeys for f in storey.frames if building.moment_frame]

    def is_limited(spring: Spring) -> object:
        return spring.limit_eta or (spring.fatigue and not any(spring is f for f in uncounted))

    return _without_limits(building, is_limited) + blind_spots(building)


def blind_spots(building: Building) -> list[Phrase]:
    """Return what a frame's model cannot see."""
    if building.moment_frame:
        return [
            Phrase(
                "fatigue, since a frame made from storey springs cannot see a weak floor of beams"
            ),
            Phrase(
                "a column mechanism, of whose drift it gives 0.6 unless strength_ratio is 1 in "
                "that storey"
            ),
        ]
    if building.planes:
        return [Phrase("panels, rigid zones and the effect of axial force on strength")]
    return []


def unchecked_by_energy(building: Building) -> list[Phrase]:
    """Return what the energy method does not check. It counts no cycles on a fatigue curve."""
    return _without_limits(building, lambda spring: spring.limit_eta)


def unchecked_by_isolation(building: Building) -> list[Phrase]:
    """Return what the formulas for an isolation storey, the lowest, do not check."""
    isolators, found = building.storeys[0], []
    if not any(frame.limit_drift for frame in isolators.frames):
        found.append(Phrase("the isolation storey's drift (no limit_drift)"))
    if isolators.dampers:
        found.append(Phrase("the energy that the isolation storey's dampers absorb"))
    if len(building.storeys) > 1:
        found.append(Phrase("the superstructure"))
    return found


def not_checked(items: Sequence[Phrase]) -> list[Phrase]:
    """Return the sentence that lists some unchecked things, or none if there are none."""
    return [Phrase("NOT checked: {items}.", items=joined(items, "; "))] if items else []


def conditions(procedure: str, *, has_members: bool = False) -> list[Phrase]:
    """Return the conditions of a closed form's sources that a model cannot show to hold."""
    if procedure == "isolation":
        return [
            Phrase("that any fluid dampers keep within their limit velocity"),
            Phrase("the substructure below the isolators"),
            Phrase("that the soil does not liquefy"),
        ]
    if procedure == "cyclic":
        return [
            *[Phrase("that the frame forms a beam-yield mechanism")] * (not has_members),
            Phrase("that its members are of rank FA or FB"),
            *[Phrase("the column bases")] * (not has_members),
            Phrase("the dampers, which need a separate check of their own"),
        ]
    return []
