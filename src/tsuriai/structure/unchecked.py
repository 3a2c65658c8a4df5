"""What a model states no limit for, so that no verdict can cover it."""

from collections.abc import Callable, Sequence

from ..base.phrases import Phrase, joined
from .building import Building
from .spring import Spring
from .storey_names import storeys_called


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
    return _without_limits(building, lambda spring: spring.limit_eta or spring.fatigue)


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


def conditions(procedure: str) -> list[Phrase]:
    """Return the conditions of a closed form's sources that a model cannot show to hold."""
    if procedure == "isolation":
        return [
            Phrase("that any fluid dampers keep within their limit velocity"),
            Phrase("the substructure below the isolators"),
            Phrase("that the soil does not liquefy"),
        ]
    if procedure == "cyclic":
        return [
            Phrase("that the frame forms a beam-yield mechanism"),
            Phrase("that its members are of rank FA or FB"),
            Phrase("the column bases"),
            Phrase("the dampers, which need a separate check of their own"),
        ]
    return []
