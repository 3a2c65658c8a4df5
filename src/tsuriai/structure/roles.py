"""The springs of one role in a storey, taken together."""

from collections.abc import Callable, Iterable, Sequence

from .skeleton import as_mounted
from .spring import Spring
from .storey import ROLES, Role, Storey, as_kept


def merged(storey: Storey, role: Role, *, mounted: bool = False) -> Spring | None:
    """Return the one spring that stands for a role in the energy method, η and cycles.

    Qy = ΣQy and δy = ΣQy/Σ(Qy/δy), over the springs that have a yield point. The limits are the
    smallest stated. A lone spring stands for itself, and None for a role without springs. With
    `mounted`, each damper is first put in series with its support.
    """
    springs = storey.springs(role)
    if mounted:
        springs = tuple(map(as_mounted, springs))
    if len(springs) > 1:
        return _merge(springs)
    return springs[0] if springs else None


def _smallest(limits: Iterable[float | None]) -> float | None:
    return min((float(limit) for limit in limits if limit), default=None)


def _merge(springs: Sequence[Spring]) -> Spring:
    limit_drift = _smallest(spring.limit_drift for spring in springs)
    limit_eta = _smallest(spring.limit_eta for spring in springs)
    force = stiffness = slope = 0.0
    for spring in springs:
        if spring.yield_force and spring.yield_drift:
            force += spring.yield_force
            stiffness += spring.yield_force / spring.yield_drift
            slope += spring.post_yield * spring.yield_force / spring.yield_drift
    if not force:
        stiffness = sum(spring.initial_stiffness for spring in springs)
        return Spring(rule="elastic", stiffness=stiffness, limit_drift=limit_drift)
    return Spring(
        rule="bilinear",
        yield_force=force,
        yield_drift=force / stiffness,
        post_yield=slope / stiffness,
        limit_drift=limit_drift,
        limit_eta=limit_eta,
    )


def stiffness_of(storey: Storey, role: Role | None = None) -> float:
    """Return the initial stiffness in kN/m of a role's springs, or by default of all."""
    return sum(as_mounted(spring).initial_stiffness for spring in storey.springs(role))


def map_springs(
    storey: Storey, change: Callable[[Spring], Spring], role: Role | None = None
) -> Storey:
    """Return the storey with `change` applied to each spring of a role, or by default of both.

    The change must leave a spring fit for its role, since the storey is not checked again.
    """
    roles = ROLES if role is None else (role,)
    return storey.model_copy(
        update={each: as_kept([*map(change, storey.springs(each))]) for each in roles}
    )
