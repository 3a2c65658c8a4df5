"""Files that several commands write. Each loads its heavy library only when asked for."""

from pathlib import Path

from ..base.errors import warn
from ..files.writing import write_text
from ..response.runs import Runs


def keep(result: Runs, out: Path | None, histories: bool, force: bool) -> None:
    """Write the HDF5 file, if one is named."""
    if out:
        from ..output.saving import save

        save(result, out, force=force)
    elif histories:
        warn("--histories has no effect without --out.")


def write_report(result: Runs, path: Path, force: bool) -> None:
    """Write the calculation report."""
    from ..output.reports.runs import report_html

    write_text(path, report_html(result), force)
