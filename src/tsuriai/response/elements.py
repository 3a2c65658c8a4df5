"""Springs and viscous devices in the kernels' terms."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tsuriai_kernels.layout import FRAME, Knot, ModelSpring, Skeleton
from tsuriai_kernels.simd.structs import Structs

from ..structure.laws import LAWS
from ..structure.spring import Spring, as_mounted, figures, parameters
from ..structure.viscous import Viscous
from .compiled_rules import address_of

_FIGURES = sorted({*(Skeleton.dtype().names or ())} - {"turn", "parameters"})


def spring_records(
    springs: Sequence[Spring], role: ArrayLike = FRAME, tangent_damping: ArrayLike = 0.0
) -> Structs:
    """Return a `ModelSpring` record for each spring, with any support in series."""
    mounted = [as_mounted(spring) for spring in springs]
    skeletons = [vars(figures(spring)) for spring in mounted]
    addresses = {name: address_of(name) for name in {spring.rule for spring in springs}}
    records = np.zeros(len(springs), ModelSpring.dtype())
    records["turn"] = [addresses[spring.rule] for spring in springs]
    records["role"], records["tangent_damping"] = role, tangent_damping
    for name in _FIGURES:
        records[name] = [skeleton[name] for skeleton in skeletons]
    for row, spring in enumerate(mounted):
        if values := list(parameters(spring).values()):
            records["parameters"][row, : len(values)] = values
        if curve := spring.fatigue:
            records["fatigue_drift"][row], records["fatigue_cycles"][row] = (
                curve.drift,
                curve.cycles,
            )
            records["fatigue_exponent"][row] = curve.exponent
    return records


def law_knots(device: Viscous) -> Structs:
    """Return the `Knot` records of a device's dashpot."""
    velocity, force = LAWS[device.law].knots(device)
    knots = Knot.array(len(velocity))
    knots["velocity"], knots["force"] = velocity, force
    return knots
