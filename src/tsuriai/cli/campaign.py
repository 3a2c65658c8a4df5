"""What the ida and study commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from typer import Exit

from ..base.errors import InputError
from ..closed_form.energy_method import Balance, check
from ..output import hdf5
from ..output.campaign_files import run_campaign
from ..output.tables.energy import notes
from ..output.tables.table import Page
from ..studies.campaigns.plan import Plan
from ..studies.ida import IdaSummary
from ..studies.study import StudySummary
from .options import note
from .printing import Plotter, progress

Summary = TypeVar("Summary", IdaSummary, StudySummary)


def refuse_shared_file(out: Path, output: Plotter) -> None:
    """Refuse a table or plot that would take the place of the results."""
    if any(path and path.resolve() == out.resolve() for path in (output.csv, output.plot)):
        raise InputError("two outputs would go to this one file; name them apart.", out)


def note_assumptions(balance: Balance | None) -> None:
    """Say what the closed form estimates or leaves out for this building."""
    for remark in notes(check(balance)) if balance else []:
        note(remark)


def carry_out(plan: Plan, out: Path, scheduler: str | None, *, force: bool) -> None:
    """Run a campaign into the file `out`, with a progress bar."""
    try:
        with progress(f"{plan.size:,} runs") as advance:
            run_campaign(
                plan,
                out,
                scheduler=scheduler,
                may_start_processes=True,
                force=force,
                progress=advance,
            )
    except KeyboardInterrupt:
        note("stopped. The finished runs are kept; the same command goes on from there.")
        raise Exit(130) from None


def print_campaign(out: Path, output: Plotter, page: Callable[[Summary], Page]) -> None:
    """Print a finished campaign. The tables need only its summary, and so little memory."""
    runs = hdf5.load(out) if output.json or output.csv else ()
    output.emit(runs, lambda: page(hdf5.load_summary(out)), runs)
