"""The options of a command that can write a calculation report."""

from dataclasses import dataclass
from pathlib import Path

from ..files.writing import check_report_name
from ..output.words import check_language
from .options import Lang, Report
from .printing import Printer


@dataclass
class Reporter:
    """--report and --lang."""

    report: Report = None
    lang: Lang = "en"

    def check(self, output: Printer, *others: Path | None) -> None:
        """Refuse now, before the work, an unknown language or a file that could not be written."""
        check_language(self.lang)
        if self.report:
            check_report_name(self.report)
        output.check(self.report, *others)
