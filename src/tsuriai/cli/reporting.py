"""The options of a command that can write a calculation report."""

from dataclasses import dataclass
from pathlib import Path

from ..base.errors import InputError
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
        if self.report and self.report.suffix.lower() in (".pdf", ".docx", ".xlsx"):
            cause = "a report is a web page; name it .html, and print it from a browser."
            raise InputError(cause, str(self.report))
        output.check(self.report, *others)
