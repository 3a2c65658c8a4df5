"""When a spring that was fitted to a cyclic test should not be trusted."""

from typing import TYPE_CHECKING

import numpy as np

from ..base.phrases import Phrase

if TYPE_CHECKING:
    from .cyclic_fit import CyclicFit

_POOR_FORCE, _POOR_AREAS, _POOR_WORK = 0.20, 0.20, 0.10
_OFFSET = 0.03  # of the largest drift
_ROUNDING = 1.02  # by which a strength may pass the largest sample, as at a peak between two


def doubts_of(fit: "CyclicFit") -> list[Phrase]:
    """Return what speaks against using the best spring."""
    doubts, largest = [], float(np.abs(fit.force).max())
    work_error = abs(fit.rules[0].work_ratio - 1)
    if fit.force_error > _POOR_FORCE or fit.misfit > _POOR_AREAS or work_error > _POOR_WORK:
        words = (
            "the fit is poor: the best rule, {rule}, errs by {force:.0%} in force and {areas:.0%} "
            "in the loops' areas, and does {work:.4g} kN·m of work for the test's {measured:.4g}. "
            "Check the zero of each column, and end the table before any fracture."
        )
        doubts.append(
            Phrase(
                words,
                rule=Phrase(fit.best.rule),
                force=fit.force_error,
                areas=fit.misfit,
                work=fit.best_work,
                measured=fit.work,
            )
        )
    if not fit.best.yield_force:
        words = (
            "the test shows no yielding, so the strength lies above any measured force "
            "({largest:.4g} kN), and the spring is elastic."
        )
        doubts.append(Phrase(words, largest=largest))
    elif fit.best.yield_force > _ROUNDING * largest:
        words = (
            "the fitted strength, {strength:.4g} kN, is above any measured force "
            "({largest:.4g} kN), so the test does not show that it can be reached."
        )
        doubts.append(Phrase(words, strength=fit.best.yield_force, largest=largest))
    pushed, pulled = float(fit.force.max()), float(-fit.force.min())
    # Unequal drifts make a symmetric spring's sides differ too.
    unexplained = _differ(pushed * -fit.best_force.min(), pulled * fit.best_force.max(), 0.1)
    is_two_sided = min(fit.drift.max(), -fit.drift.min()) > _OFFSET * np.abs(fit.drift).max()
    if _differ(pushed, pulled, 0.2) and unexplained and is_two_sided:
        words = (
            "the loop's two sides differ by more than a fifth, with {pushed:.4g} kN one way and "
            "{pulled:.4g} kN the other. A spring is symmetric, so it is too strong on one side."
        )
        doubts.append(Phrase(words, pushed=pushed, pulled=pulled))
    start = abs(fit.drift[0]) / np.abs(fit.drift).max()
    if start > _OFFSET and abs(fit.force[0]) / largest < start / 3:
        words = (
            "the test starts unloaded at a drift of {drift:.4g} mm, but a spring starts from zero; "
            "subtract that from the drifts."
        )
        doubts.append(Phrase(words, drift=1000 * fit.drift[0]))
    return doubts


def _differ(one: float, other: float, share: float) -> bool:
    return max(one, other) > (1 + share) * min(one, other)
