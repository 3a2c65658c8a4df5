"""tsuriai report"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ..base.phrases import Phrase
from ..files.writing import check_report_name, check_target
from ..output.console import printable
from . import options as o
from .printing import Reporter, progress


def report(
    results: Annotated[Path, Argument(metavar="F.h5", help="A file written with --out.")],
    out: Annotated[Path, Argument(metavar="OUT.html", help="The report to write.")],
    force: o.Force = False,
    json: o.Json = False,
) -> None:
    """Write the calculation report of kept results."""
    from ..output.documents import to_json
    from ..output.hdf5 import load_warnings
    from ..output.remarks import gathered_warnings
    from ..output.saving import load

    check_report_name(out)
    check_target(out, force)
    with progress("writing"), gathered_warnings() as warnings:
        warnings += load_warnings(results)
        Reporter(out).write(load(results), force)
    print(to_json({"report": str(out)}) if json else printable(Phrase("Wrote {path}.", path=out)))
