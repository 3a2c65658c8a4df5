"""What the ida and study commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from typer import Exit

from ..output import hdf5
from ..output.campaign_files import run_campaign
from ..studies.campaigns.plan import Plan
from .options import note
from .printing import Plotter, progress


def carry_out(
    plan: Plan, out: Path, scheduler: str | None, output: Plotter, page: Callable[[Any], Any]
) -> Any:
    """Run a campaign and print it; return its runs if an output needed them."""
    try:
        with progress(f"{plan.size:,} runs") as advance:
            run_campaign(plan, out, scheduler=scheduler, force=output.force, progress=advance)
    except KeyboardInterrupt:
        note("stopped. The finished runs are kept; the same command goes on from there.")
        raise Exit(130) from None
    # A table needs only the summary, so its memory does not grow with the campaign.
    result = hdf5.load(out) if output.json or output.csv or output.plot else ()
    output.emit(result, lambda: page(hdf5.load_summary(out)), result)
    return result
