"""The options of a command that can write a calculation report."""

from dataclasses import dataclass
from pathlib import Path

from ..files.writing import check_report_name
from .options import Report
from .printing import Printer


@dataclass
class Reporter:
    """--report."""

    report: Report = None

    def check(self, output: Printer, *others: Path | None) -> None:
        """Refuse now, before the work, a file that could not be written."""
        if self.report:
            check_report_name(self.report)
        output.check(self.report, *others)
