"""The properties that every built-in rule has, as a test for any rule."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ..base.errors import InputError, number, unknown
from ..base.results import BoolArray, FloatArray
from ..structure.rules import rule_named
from ..structure.rules.choice import split_choice
from ..structure.skeleton import as_mounted, failure_drift, skeleton_force, stretched
from ..structure.spring import Spring
from .loops import loop

_ROUNDING = 1e-7  # of the yield force, or of that times the yield drift
_PARTS = 7  # into which each move is cut


def _cut(path: FloatArray) -> FloatArray:
    """Return the path with each move in parts, ending exactly where it did."""
    starts = np.append(0, path[:-1])
    fine = np.linspace(starts, path, _PARTS + 1, axis=1)[:, 1:]
    return np.clip(fine.T, np.minimum(starts, path), np.maximum(starts, path)).T.ravel()


def _differs(spring: Spring, path: FloatArray, force: FloatArray) -> BoolArray:
    return np.abs(loop(spring, path).force - force) > _ROUNDING * (spring.yield_force or 0)


def _cutting(spring: Spring, path: FloatArray) -> BoolArray:
    return _differs(spring, path, loop(spring, _cut(path)).force[_PARTS - 1 :: _PARTS])


def _mirroring(spring: Spring, path: FloatArray) -> BoolArray:
    return _differs(spring, path, -loop(spring, -path).force)


def _scaling(spring: Spring, path: FloatArray) -> BoolArray:
    return _differs(spring, path, 64 * loop(stretched(spring, 1 / 64, 8), 8 * path).force)


def _energy(spring: Spring, path: FloatArray) -> BoolArray:
    result = loop(spring, _cut(path))
    least = np.minimum(result.cumulative_plastic_energy, result.cumulative_work)
    unit = (spring.yield_force or 0) * (spring.yield_drift or 0)
    return np.asarray((least < -_ROUNDING * unit).reshape(-1, _PARTS).any(axis=1))


def _skeleton(spring: Spring, path: FloatArray) -> BoolArray:
    rule, reached = rule_named(spring.rule), np.maximum.accumulate(np.abs(path))
    if not (rule.keeps_strength or rule.bend):  # it has declared no skeleton past yield
        reached = np.minimum(reached, spring.yield_drift or 0)
    bound = skeleton_force(spring, reached)
    fails = _differs(spring, reached, bound)
    if rule.keeps_strength and failure_drift(spring) == np.inf:
        fails |= np.abs(loop(spring, path).force) > bound + _ROUNDING * (spring.yield_force or 0)
    return fails


# For each property, the points of a path at which it fails, and what that means.
_PROPERTIES: dict[str, tuple[Callable[[Spring, FloatArray], BoolArray], str]] = {
    "cutting": (_cutting, "cutting the path into more points changes the force"),
    "mirroring": (_mirroring, "the mirrored path does not give the mirrored force"),
    "scaling": (
        _scaling,
        "its loops change with its size, so a parameter or a constant has a unit",
    ),
    "energy": (_energy, "it gives back more energy than it took"),
    "skeleton": (_skeleton, "the force leaves the skeleton on a push, or lies outside it later"),
}


def _paths(count: int, seed: int) -> Iterator[FloatArray]:
    """Yield paths in yield drifts, the short ones first. Round points land exactly on corners."""
    generator = np.random.default_rng(seed)
    for index in range(count):
        size = 2 + 28 * index // count
        wide, narrow = generator.uniform(-1, 1, (2, size)) * [[12], [1.2]]
        yield np.choose(generator.integers(3, size=size), [wide, narrow, (wide / 4).round(1)])


def scales_with_strength(spring: Spring) -> bool:
    """Return whether a spring's loops keep their shape at another size, as far as a test shows."""
    if rule_named(spring.rule).built_in:
        return True
    spring = as_mounted(spring)
    return not any(_scaling(spring, 4 * (spring.yield_drift or 0) * p).any() for p in _paths(8, 0))


def check_rule(
    spring: Spring | str, *, paths: int = 200, seed: int = 0, skip: Iterable[str] = ()
) -> list[str]:
    """Test a rule on random paths, for the properties that every built-in rule has.

    A rule must also compile, lead on, and never jump in force. The first failure raises InputError,
    with the path that shows it.

    Parameters
    ----------
    spring : Spring or str
        A spring with a yield point, or a rule's name for a spring of 100 kN and 10 mm.
    paths : int, default 200
        The number of paths. They have up to 30 points, and reach 12 yield drifts.
    seed : int, default 0
        The seed of the paths.
    skip : list of str, optional
        The properties that the rule is not meant to have, among "cutting" (more points on a path
        change nothing), "mirroring", "scaling" (its loops keep their shape at any size), "energy"
        (it creates none) and "skeleton" (a push follows it, as far as the rule declares it).

    Returns
    -------
    list of str
        The properties that were tested, and held.
    """
    if not isinstance(spring, Spring):
        name, keys = split_choice(spring)
        if rule_named(name).crack == "always":
            keys |= {"crack_force": 30, "crack_drift": 0.001}
        spring = Spring._built(rule=name, yield_force=100, yield_drift=0.01, **keys)
    if not spring.yield_drift:
        raise InputError("give a spring with a yield point.")
    skipped = {skip} if isinstance(skip, str) else set(skip)
    for name in skipped - _PROPERTIES.keys():
        raise unknown("property", name, _PROPERTIES)
    spring, tested = as_mounted(spring), [name for name in _PROPERTIES if name not in skipped]
    for ductilities in _paths(int(number("paths", paths, least=1)), seed):
        path = ductilities * (spring.yield_drift or 0)
        loop(spring, path)
        for name in tested:
            find, meaning = _PROPERTIES[name]
            if (fails := find(spring, path)).any():
                shown = ", ".join(f"{drift:.6g}" for drift in path[: fails.argmax() + 1])
                raise InputError(
                    f'it fails "{name}": {meaning}. See the last of the drifts [{shown}] m.',
                    f"the {spring.rule} rule",
                )
    return tested
