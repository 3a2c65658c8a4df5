"""The table and the sentences of a strengthening."""

import numpy as np

from ...base.phrases import Phrase, joined
from ...design.search import MOST_TIMES
from ...design.strengthen import Strengthening
from ...structure.building import Building
from ...structure.stiffness import network_of
from ...structure.storey_names import storey_called
from ...structure.unchecked import not_checked, unchecked_in_runs
from .table import Page, Table, storey_table

FORCES_UNCHECKED = Phrase("the added forces in the columns and foundations")


def limit_in(building: Building, limit: str, storey: int) -> Phrase:
    """Name a limit, or collapse, and its storey."""
    words = "collapse in {storey}" if limit == "collapse" else "the {limit} limit in {storey}"
    return Phrase(words, limit=Phrase(limit), storey=storey_called(building, storey))


def period_remarks(old: Building, new: Building) -> list[Phrase]:
    """Say how a stated period was scaled, if it was."""
    before, after = old.energy_method.period, new.energy_method.period
    words = "The stated period is scaled with the secant period, from {old:.3f} s to {new:.3f} s."
    return [] if before == after else [Phrase(words, old=before, new=after)]


def strengthening_table(result: Strengthening) -> Table:
    """Return what each storey gets, and its usage without and with that."""
    title = Phrase(
        "What is added (usage: the largest in {share:.0%} of the runs)", share=result.share
    )
    return (
        storey_table(title, result.building)
        .add("added [kN]", result.added_force, ",.0f" if result.strength.max() >= 1000 else ",.1f")
        .add("dampers", result.units, ".0f")
        .add("over strength", result.added_force / result.strength, ".1%")
        .add("usage before", result.usage_before, ".2f")
        .add("usage after", result.usage_after, ".2f")
    )


def strengthening_verdict(result: Strengthening) -> list[Phrase]:
    """Return whether the share is met, what governs, and how the result does on other motions."""
    if not result.ok:
        words = (
            "NO design was found that holds in {needed:.0%} of the runs: {limit} stands in the "
            "way. The nearest adds {force:,.0f} kN {added}, and holds in {after} of {runs}."
        )
    elif result.total_force:
        words = (
            "With {force:,.0f} kN {added}, the design holds in {after} of {runs} runs; it held in "
            "{before}. What governs is {limit}."
        )
    else:
        words = "The design holds in {before} of {runs} runs as it is, so nothing is added."
    verdict = Phrase(
        words,
        needed=result.share,
        limit=limit_in(result.building, result.limit, result.limit_storey),
        force=result.total_force,
        added=Phrase("of dampers" if result.added == "dampers" else "of frame strength"),
        before=round(result.share_before * result.runs),
        after=round(result.share_after * result.runs),
        runs=result.runs,
    )
    uncurved = Phrase(
        "Ends without a fatigue curve had to stay elastic, which may take far more dampers; give "
        "their sections a detail, a box shape or fatigue."
    )
    network = network_of(result.original) if result.original.planes else None
    members = network.members if network else ()
    is_blind = np.isinf(result.usage_before).any() and not all(own.curve for own in members)
    said = [verdict, *_given_up(result), *[uncurved] * bool(is_blind)]
    return [*said, *_on_others(result), *period_remarks(result.original, result.building)]


def _given_up(result: Strengthening) -> list[Phrase]:
    """Say how badly the other runs fail, which the share hides; or where the search stopped."""
    runs = result.final_runs.batch
    if not result.ok:
        words = "No storey was given more than {times:g} times its own strength."
        is_capped = (result.added_force > 0.99 * MOST_TIMES * result.strength).any()
        return [Phrase(words, times=MOST_TIMES)] * bool(is_capped)
    if runs.collapsed.any():
        words = "It COLLAPSES in {count} of the runs that were given up."
        return [Phrase(words, count=runs.collapsed.sum())]
    worst = np.nan_to_num(runs.usage.largest(), posinf=0).max()
    words = "In the runs that were given up, the usage reaches {usage:.2f}."
    return [Phrase(words, usage=worst)] * bool(worst > 1)


def _on_others(result: Strengthening) -> list[Phrase]:
    if result.other_runs:
        words = "Under other motions, which the search did not see, it holds in {some} of {runs}."
        if result.share_of_others < result.share <= result.share_after:
            words = (
                "Under other motions, which the search did not see, it holds in ONLY {some} of "
                "{runs}; search again with more records."
            )
        some = round(result.share_of_others * result.other_runs)
        return [Phrase(words, some=some, runs=result.other_runs)]
    fits = Phrase("A search fits the motions that it sees; try the result on others with --others.")
    return [fits] if result.ok and result.total_force else []


def strengthening_unchecked(result: Strengthening) -> list[Phrase]:
    """Return what the verdict does not cover."""
    return unchecked_in_runs(result.building) + [FORCES_UNCHECKED] * bool(result.total_force)


def strengthening_page(result: Strengthening) -> Page:
    """Return the verdict and the table."""
    sentences = strengthening_verdict(result) + not_checked(strengthening_unchecked(result))
    return [joined([result.original.name, joined(sentences)], "\n"), strengthening_table(result)]
