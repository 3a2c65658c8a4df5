"""Bringing a simulated wave to rest at its end."""

import numpy as np

from ...base.results import FloatArray
from ..measures import integrate
from .envelopes import DT

_MOST_DEGREE = 7
_SECONDS_A_DEGREE = 7  # so the shapes stay slower than the periods that are fitted


def _integrate_transposed(weights: FloatArray, dt: float) -> FloatArray:
    """Return the slope of weights·integrate(x) with respect to x, for an x that starts at 0."""
    return dt * (np.cumsum(weights[::-1])[::-1] - weights / 2)


class Baseline:
    """The slow shapes, under an envelope, that best cancel a displacement while ending it at rest.

    Their sizes are linear in the wave, so the least squares are solved once for all waves. The sums
    avoid BLAS, whose rounding depends on its number of threads.
    """

    def __init__(self, envelope: FloatArray) -> None:
        count = len(envelope)
        degree = int(np.clip(round(count * DT / _SECONDS_A_DEGREE), 1, _MOST_DEGREE))
        polynomials = np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, count), degree)
        self._shapes = np.ascontiguousarray(polynomials.T * envelope)

        dt = 1 / count  # any unit of time gives the same sizes, and this one keeps the sums near 1
        last = np.append(np.zeros(count - 1), 1)
        displacements = [integrate(integrate(shape, dt), dt) for shape in self._shapes]
        # As weights on the acceleration: the displacement's overlap with each shape's, then the
        # final displacement and the final velocity.
        on_velocity = [_integrate_transposed(row * dt, dt) for row in displacements]
        on_velocity += [_integrate_transposed(last, dt), last]
        weights = np.array([_integrate_transposed(row, dt) for row in on_velocity])
        of_shapes = np.einsum("it,jt->ij", weights, self._shapes)
        # The last two are constraints, each with a Lagrange multiplier.
        system = np.column_stack([of_shapes, np.pad(of_shapes[-2:].T, ((0, 2), (0, 0)))])
        self._sizes = np.einsum("ij,jt->it", np.linalg.inv(system)[:-2], weights)

    def removed(self, wave: FloatArray) -> FloatArray:
        """Return the wave without its baseline."""
        return wave - np.einsum("i,it->t", np.einsum("it,t->i", self._sizes, wave), self._shapes)

    def removed_transposed(self, weights: FloatArray) -> FloatArray:
        """Return the slope of weights·removed(x) with respect to x."""
        overlaps = np.einsum("it,t->i", self._shapes, weights)
        return weights - np.einsum("i,it->t", overlaps, self._sizes)
