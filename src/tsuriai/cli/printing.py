"""Where a command's result goes: the screen, JSON, CSV, a plot, a report and HDF5."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ..base.errors import InputError, warn
from ..base.phrases import Phrase
from ..base.threads import Progress
from ..files.writing import check_report_name, check_target, write_csv, write_text
from .options import Force, Json, Report, option

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..base.results import Result
    from ..output.tables.table import Page
    from ..response.building_runs import Runs

_PLOT_FORMATS = (".png", ".svg", ".pdf")


@dataclass
class Printer:
    """The output options of a command that draws nothing."""

    json: Json = False
    csv: Annotated[Path | None, option("Write the main table as CSV.", "F.csv")] = None
    force: Force = False

    def check(self, *others: Path | None) -> None:
        """Refuse now, before the work, any output file that could not be written."""
        paths = [path for path in (self.csv, *others) if path]
        for path in paths:
            check_target(path, self.force)
            if sum(path.resolve() == other.resolve() for other in paths) > 1:
                raise InputError("two outputs would go to this one file; name them apart.", path)

    def emit(self, document: object, page: Callable[[], "Page"], rows: Iterable["Result"]) -> None:
        """Write `rows`, which are results, as CSV if asked; then print the document or the page."""
        from ..output.documents import flat_rows, to_json
        from ..output.tables.screen import show

        if self.csv:
            write_csv(self.csv, flat_rows(rows), self.force)
        if self.json:
            print(to_json(document))
        else:
            show(page())


@dataclass
class Plotter(Printer):
    """The output options of a command that can draw."""

    plot: Annotated[Path | None, option("Draw the result: PNG, SVG or PDF.", "FILE")] = None

    def check(self, *others: Path | None) -> None:
        """Refuse now, before the work, any output file that could not be written."""
        if self.plot and self.plot.suffix.lower() not in _PLOT_FORMATS:
            raise InputError(f"a plot's name must end in {', '.join(_PLOT_FORMATS)}.", self.plot)
        super().check(self.plot, *others)

    def draw(self, figure: "Figure") -> None:
        """Save the figure under the name that --plot gives."""
        from ..output.drawing.style import save_figure

        if self.plot:
            save_figure(figure, self.plot, self.force)


@dataclass
class Reporter:
    """The option of a command that can write a calculation report."""

    report: Report = None

    def check(self, output: Printer, *others: Path | None) -> None:
        """Refuse now, before the work, a file that could not be written."""
        if self.report:
            check_report_name(self.report)
        output.check(self.report, *others)

    def write(self, result: "Result", force: bool) -> None:
        """Write the result's report, if one is asked for."""
        if self.report:
            from ..output.reports.writing import html_of

            write_text(self.report, html_of(result), force)


def keep(result: "Runs", out: Path | None, histories: bool, force: bool) -> None:
    """Write the HDF5 file, if one is named."""
    if out:
        from ..output.saving import save

        save(result, out, force=force)
    elif histories:
        warn(Phrase("--histories has no effect without --out."))


@contextmanager
def progress(what: Phrase | str) -> Iterator[Progress]:
    """Show on a terminal that work goes on; yield a function that takes the runs done and due."""
    if not sys.stderr.isatty():
        yield lambda done, size: None
        return
    from rich import console, progress

    from ..output.tables.table import shown

    columns = (
        progress.TextColumn(shown(what)),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
    )
    times = (progress.TimeElapsedColumn(), progress.TimeRemainingColumn())
    screen = console.Console(stderr=True)
    with progress.Progress(*columns, *times, console=screen, transient=True) as bar:
        task = bar.add_task("", total=None)

        def advance(done: int, size: int) -> None:
            # Runs from an earlier sitting must not count toward the speed.
            # A count that falls back is that of the next stage of the work.
            first = bar.tasks[0].total != size or done < bar.tasks[0].completed
            (bar.reset if first else bar.update)(task, completed=done, total=size)

        yield advance
