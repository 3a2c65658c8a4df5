"""The OpenSees materials that stand for springs and viscous devices."""

from ..structure.spring import Spring, exponents, post_slope
from ..structure.viscous import Viscous

Material = tuple[str, list[float]]  # an OpenSees uniaxialMaterial's name, and its arguments

_FAR = 1000.0  # where the last point of a skeleton is put, in yield drifts


def _skeleton(spring: Spring) -> list[float]:
    """Return three points as force, drift, force, drift, force, drift."""
    yield_force, yield_drift = spring.yield_force or 0.0, spring.yield_drift or 0.0
    if spring.post_yield >= 0:
        last = yield_drift * _FAR
    else:  # just short of zero force
        last = yield_drift * (0.999999 * (1 - 1 / spring.post_yield))
    if spring.crack_force and spring.crack_drift:
        points, drifts = [spring.crack_force, spring.crack_drift], [yield_drift, last]
    else:
        points, drifts = [], [yield_drift, (yield_drift + last) / 2, last]
    for drift in drifts:
        points += [yield_force + post_slope(spring) * (drift - yield_drift), drift]
    return points


def _trilinear(spring: Spring) -> list[Material]:
    """Return two elastic-perfectly-plastic springs and an elastic one, to be put in parallel."""
    crack_force, crack_drift, yield_force, yield_drift = _skeleton(spring)[:4]
    second_slope = (yield_force - crack_force) / (yield_drift - crack_drift)
    lost_at_crack = spring.initial_stiffness - second_slope
    lost_at_yield = second_slope - post_slope(spring)
    return [
        ("Steel01", [lost_at_crack * crack_drift, lost_at_crack, 0.0]),
        ("Steel01", [lost_at_yield * yield_drift, lost_at_yield, 0.0]),
        ("Elastic", [post_slope(spring)]),
    ]


def spring_materials(spring: Spring) -> list[Material]:
    """Return the materials that in parallel are this spring, or come nearest to it."""
    if spring.rule == "elastic":
        return [("Elastic", [spring.initial_stiffness])]
    if spring.rule == "bilinear":
        return [
            ("Steel01", [spring.yield_force or 0.0, spring.initial_stiffness, spring.post_yield])
        ]
    if spring.rule == "trilinear":
        return _trilinear(spring)
    positive = _skeleton(spring)
    if spring.rule == "origin":
        return [("OriginCentered", positive)]
    negative = [-figure for figure in positive]
    pinching = [1.0, 0.0 if spring.rule == "slip" else 1.0]
    no_damage = [0.0, 0.0]
    unloading_exponent, _ = exponents(spring)
    return [("Hysteretic", [*positive, *negative, *pinching, *no_damage, unloading_exponent])]


def missing_rule(spring: Spring) -> str | None:
    """Return what OpenSees lacks for this spring, or None if its materials follow the same rule."""
    if spring.rule in ("elastic", "bilinear", "trilinear", "origin", "slip"):
        return None
    if spring.rule != "clough":
        return f"the {spring.rule} rule"
    if spring.crack_force or spring.unloading_exponent:
        return "the clough rule with a crack point or an unloading exponent"
    return None


def viscous_material(device: Viscous) -> Material:
    """Return the material of a viscous device."""
    if device.stiffness is None:
        return "Elastic", [0.0, device.coefficient]
    maxwell = [device.stiffness, device.coefficient]
    if device.relief_force and device.post_relief:
        return "BilinearOilDamper", [*maxwell, device.relief_force, device.post_relief]
    return "ViscousDamper", [*maxwell, device.exponent]
