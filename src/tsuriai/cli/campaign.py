"""What the ida and study commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from typer import Exit

from ..base.errors import InputError
from ..base.phrases import Phrase
from ..closed_form.energy_method import check
from ..output.campaign_files import run_campaign
from ..output.hdf5 import load_summary
from ..output.saving import load
from ..output.tables.closed_form import notes
from ..output.tables.table import Page
from ..response.building_runs import Runs
from ..structure.unchecked import blind_spots, not_checked, unchecked_in_runs
from ..studies.ida import IdaSummary
from ..studies.ida_plan import IdaPlan
from ..studies.study import StudySummary
from ..studies.study_plan import StudyPlan
from .options import note
from .printing import Plotter, progress

Summary = TypeVar("Summary", IdaSummary, StudySummary)


def refuse_shared_file(out: Path, output: Plotter) -> None:
    """Refuse a table or plot that would take the place of the results."""
    if any(path and path.resolve() == out.resolve() for path in (output.csv, output.plot)):
        raise InputError("two outputs would go to this one file; name them apart.", out)


def carry_out(
    plan: IdaPlan | StudyPlan,
    out: Path,
    scheduler: str | None,
    output: Plotter,
    page: Callable[[Summary], Page],
) -> None:
    """Say what the closed form assumes, run a campaign into the file `out`, and print it."""
    for remark in notes(check(plan.balance)) if plan.balance else []:
        note(remark)
    left_out = blind_spots if plan.balance else unchecked_in_runs  # or the notes have named those
    for remark in not_checked(left_out(plan.building)):
        note(remark)
    try:
        with progress(Phrase("{size:,} runs", size=plan.size)) as advance:
            run_campaign(
                plan,
                out,
                scheduler=scheduler,
                may_start_processes=True,
                force=output.force,
                progress=advance,
            )
    except KeyboardInterrupt:
        note(Phrase("stopped. The finished runs are kept; the same command goes on from there."))
        raise Exit(130) from None
    # The tables need only the summary, and so little memory.
    runs = cast(Runs, load(out)) if output.json or output.csv else ()
    output.emit(runs, lambda: page(load_summary(out)), runs)
