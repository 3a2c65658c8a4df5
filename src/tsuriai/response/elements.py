"""Springs and viscous devices in the kernels' terms."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from tsuriai_kernels.layout import FRAME, Knot, ModelSpring, Skeleton
from tsuriai_kernels.simd.structs import Structs

from ..base.results import FloatArray, ratio
from ..structure.laws import LAWS
from ..structure.rules import Figures, rule_named
from ..structure.skeleton import as_mounted
from ..structure.spring import Spring, figures, parameters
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


def set_skeletons(
    records: Structs,
    rule: str,
    *,
    stiffness: FloatArray,
    yield_force: FloatArray | float,
    post_yield: FloatArray | float,
    crack_ratio: FloatArray | float,
    yield_stiffness_ratio: FloatArray | float,
    own: Iterable[FloatArray | float],
) -> list[str | None]:
    """Make many records the `Skeleton`s of one rule; return what its own check says of each.

    A `yield_force` of NaN is none. Without a crack point, the two ratios are 0 and 1.
    """
    secant, is_elastic = stiffness * yield_stiffness_ratio, np.isnan(yield_force)
    failure_drift = yield_force / secant * (1 + ratio(1.0, -post_yield))
    records["turn"], records["stiffness"] = address_of(rule), stiffness
    records["yield_force"] = yield_force
    records["yield_drift"] = np.where(is_elastic, np.inf, yield_force / secant)
    records["crack_force"] = np.where(is_elastic, 0, yield_force * crack_ratio)
    records["crack_drift"] = records["crack_force"] / stiffness
    records["post_yield"], records["post_slope"] = post_yield, post_yield * secant
    records["failure_drift"] = np.where(post_yield < 0, failure_drift, np.inf)
    for slot, values in enumerate(own):
        records["parameters"][:, slot] = values
    check = rule_named(rule).check
    return [check(each) for each in figures_of(records, rule)] if check else []


def figures_of(records: Structs, rule: str) -> list[Figures]:
    """Return the `Skeleton`s of one rule under the names by which it reads them."""
    keys = [*_FIGURES, *rule_named(rule).parameters]
    rows = np.column_stack([*(records[name] for name in _FIGURES), records["parameters"]])
    return [Figures(**dict(zip(keys, row, strict=False))) for row in rows.tolist()]
