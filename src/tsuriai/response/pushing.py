"""A frame's static pushover (静的増分解析), from one corner of a spring to the next.

Between two corners the frame is linear, so there is no step size and no iteration. A spring whose
slope changes by Δ changes the network's equations by a matrix of rank one. With P and F for the
`per_drift` and `flexibility` of its plane as they stand, and c = Δ/(1 + Δ·Fjj):

    P −= c·Fj·Pj        F −= c·Fj·Fj        stiffness += count·c·Pj·Pj
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..base.results import FloatArray
from ..structure.frames.network import Network
from ..structure.skeleton import as_mounted
from ..structure.storey import Storey
from .live_springs import LiveSprings

LAST_ANGLE = 1 / 10  # the push ends when a storey reaches this drift angle
_FLAT = 1e-8  # of a spring's first slope: what a flat one keeps, so that no joint is free to spin
_STILL = 1e-7  # of the largest rate of any spring over its yield deformation
_MOST_TRIALS = 2000  # of branches at one point; more means that the roof would have to go back


class Step(NamedTuple):
    """A frame at a corner. Drifts and shears are positive in the direction of the push."""

    drift: FloatArray  # by storey
    shear: FloatArray
    damper_shear: FloatArray
    ductility: FloatArray  # μ by member end, with its sign
    turned: int  # the end that leaves its branch here; past the last end, a damper or nothing


class _Tangent:
    """The springs of one plane, whose `flexibility` is kept as its first and the changes since."""

    def __init__(self, rows: slice, count: int, flexibility: FloatArray) -> None:
        self.rows, self.count, self._first = rows, count, flexibility
        self._changes, self._factors, self._used = np.empty((0, len(flexibility))), np.empty(0), 0

    def change(self, index: int, slope: float) -> tuple[FloatArray, float]:
        """Add to a spring's slope; return Fj and c."""
        own, used = index - self.rows.start, self._used
        weights = self._factors[:used] * self._changes[:used, own]
        column = self._first[own] - np.einsum("m,mi->i", weights, self._changes[:used])
        factor = slope / (1 + slope * column[own])
        if used == len(self._factors):
            self._changes = np.resize(self._changes, (2 * used + 64, len(column)))
            self._factors = np.resize(self._factors, 2 * used + 64)
        self._changes[used], self._factors[used], self._used = column, factor, used + 1
        return column, factor


class _Frame:
    """A network and the storeys' dampers under shears in a pattern. The dampers come last."""

    def __init__(self, network: Network, storeys: Sequence[Storey], pattern: FloatArray) -> None:
        count, planes = len(storeys), network.planes
        dampers = [as_mounted(damper) for storey in storeys for damper in storey.dampers]
        self.across = np.repeat(np.eye(count), [len(s.dampers) for s in storeys], axis=0)
        springs = [spring for plane in planes for spring in plane.springs] + dampers
        self.springs, self.ends = LiveSprings(springs), len(springs) - len(dampers)
        self.first_slope, self.slope = self.springs.slope.copy(), self.springs.slope.copy()
        self.scale = np.array([spring.yield_drift or 1.0 for spring in springs])
        self.per_drift = np.vstack([*(plane.per_drift for plane in planes), self.across])
        self.deformation = np.concatenate([*(p.loaded for p in planes), np.zeros(len(dampers))])
        self.force = self.slope * self.deformation
        self.tangents: list[_Tangent] = []  # by spring
        parts = [(plane.count, plane.flexibility) for plane in planes]
        for alike, flexibility in [*parts, (1, np.zeros((len(dampers), len(dampers))))]:
            rows = slice(len(self.tangents), len(self.tangents) + len(flexibility))
            self.tangents += [_Tangent(rows, alike, flexibility)] * len(flexibility)
        # The unknowns are the drifts and the factor on the pattern, for a unit move of the roof.
        self.equations = np.zeros((count + 1, count + 1))
        added = np.diag(np.einsum("ds,d->s", self.across, self.slope[self.ends :]))
        self.equations[:-1, :-1] = network.stiffness + added
        self.equations[:-1, -1], self.equations[-1, :-1] = -pattern, np.sign(pattern)

    def rates(self) -> tuple[FloatArray, FloatArray]:
        """Return the rates of the unknowns, and of the springs' deformations."""
        unknowns = np.linalg.solve(self.equations, np.eye(len(self.equations))[-1])
        rate = np.einsum("is,s->i", self.per_drift, unknowns[:-1])
        relative = np.abs(rate) / self.scale
        return unknowns, np.where(relative > _STILL * relative.max(), rate, 0.0)

    def turn(self, index: int, direction: float) -> None:
        """Put a spring on its next branch."""
        self.deformation[index] = self.springs.turn(index, self.deformation[index], direction)
        slope, least = self.springs.slope[index], _FLAT * self.first_slope[index]
        slope = slope if abs(slope) > least else least
        tangent, own = self.tangents[index], self.per_drift[index].copy()
        column, factor = tangent.change(index, slope - self.slope[index])
        self.per_drift[tangent.rows] -= np.outer(factor * column, own)
        self.equations[:-1, :-1] += np.outer(tangent.count * factor * own, own)
        self.slope[index] = slope


def push(network: Network, storeys: Sequence[Storey], pattern: FloatArray) -> Iterator[Step]:
    """Push the roof on, with storey shears in `pattern`, whose sign is the direction.

    It yields the loaded state and then each corner, until a storey reaches `LAST_ANGLE` or the
    frame can be pushed no further. P-delta and viscous devices play no part.
    """
    frame, sign = _Frame(network, storeys, pattern), np.sign(pattern[0])
    last = LAST_ANGLE * np.array([storey.height for storey in storeys])
    members, ends = [end.member for end in network.ends], slice(frame.ends)
    strength = np.array([member.section.strength for member in members])
    yield_rotation = np.array([member.yield_rotation for member in members])
    state, index, trials = np.zeros(len(storeys) + 1), len(frame.force), 0

    def step() -> Step:
        moment, dampers = frame.force[ends], frame.force[frame.ends :]
        plastic = frame.deformation[ends] - moment / frame.first_slope[ends]
        return Step(
            drift=sign * state[:-1],
            shear=state[-1] * np.abs(pattern),
            damper_shear=sign * np.einsum("ds,d->s", frame.across, dampers),
            ductility=moment / strength + plastic / yield_rotation,
            turned=index,
        )

    yield step()
    while trials < _MOST_TRIALS and state[-1] >= 0:
        unknowns, rate = frame.rates()
        room = frame.springs.room(frame.deformation, rate)
        index = int(np.argmin(room))  # of several at once the first, which is Murty's rule
        onward = sign * unknowns[:-1]
        to_last = ((last - sign * state[:-1])[onward > 0] / onward[onward > 0]).min()
        move = min(room[index], to_last)
        state += move * unknowns
        frame.deformation += move * rate
        frame.force += move * rate * frame.springs.slope
        if move == to_last:
            index = len(room)
            yield step()
            return
        yield step()
        trials = 0 if move > 0 else trials + 1
        frame.turn(index, float(np.sign(rate[index])))
