"""A cyclic test as a fit sees it, and how far trial forces are from it."""

import numpy as np

from ..base.results import FloatArray, IntArray
from .cyclic_test import clean_path, cycle_measures, reversals

_POINTS, _POINTS_A_LEG = 600, 12  # of a test, at the least, on which trials are judged
_LEAST_DAMPING = 0.02  # thinner loops are judged as if they had this heq
_AREA_WEIGHT = 0.7  # of the error in the areas, beside those in force and in work


class MeasuredLoops:
    """A test, and a sample of its points. Its cycles run between the samples `starts`."""

    def __init__(self, drift: FloatArray, force: FloatArray, starts: IntArray) -> None:
        turns = reversals(drift)
        self.path, self.force, self.starts = clean_path(drift, turns), force, starts
        self.work = float(np.trapezoid(force, drift))
        cycles = cycle_measures(drift, force, starts)
        peaks = np.maximum.reduceat(np.abs(force[: starts[-1] + 1]), starts[:-1])
        thinnest = 2 * np.pi * _LEAST_DAMPING * peaks * cycles.amplitude
        self.least_work = float(thinnest.sum())
        self.area_size = float(max(np.linalg.norm(cycles.area), np.linalg.norm(thinnest)))
        # A pause in the test must not weigh as much as the rows that it fills.
        lag = len(drift) // (8 * len(turns)) + 1
        self.moving = np.flatnonzero(self.path != np.append(np.full(lag, np.nan), self.path[:-lag]))
        count = max(_POINTS, _POINTS_A_LEG * len(turns))
        stride = max(len(self.moving) // count, 1)
        self.rows = np.unique(np.concatenate([self.moving[::stride], turns, starts]))

    def errors(
        self, force: FloatArray, rows: IntArray
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return the errors of trials' forces at some rows: in force, in each area, and in work.

        Each has a row a trial, whose norm is the error as a share of the test's own figure.
        """
        miss = force - self.force[rows]
        strips = (miss[:, 1:] + miss[:, :-1]) * (np.diff(self.path[rows]) / 2)
        edges = np.searchsorted(rows, self.starts)
        areas = np.add.reduceat(strips[:, : edges[-1]], edges[:-1], axis=1)
        work = strips.sum(axis=1, keepdims=True) / max(self.work, self.least_work)
        return miss / np.linalg.norm(self.force[rows]), areas / self.area_size, work

    def weighted(self, force: FloatArray) -> FloatArray:
        """Return the errors whose squares a fit makes least, for forces at the sampled rows."""
        in_force, areas, work = self.errors(force, self.rows)
        return np.hstack([in_force, _AREA_WEIGHT * areas, work])
