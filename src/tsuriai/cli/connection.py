"""tsuriai connection"""

from typing import Annotated

from typer import Argument, Exit

from . import options as o
from .printing import Printer, Reporter


def connection(
    file: Annotated[str, Argument(metavar="FILE.toml", help="A file, or example:connection.")],
    output: Printer,
    reporter: Reporter,
    strict: o.Strict = False,
) -> None:
    """Check a damper brace's connection to a concrete frame."""
    from ..closed_form.connection import check_connection
    from ..output.tables.connection import connection_page

    reporter.check(output)
    result = check_connection(file)
    reporter.write(result, output.force)
    output.emit(result, lambda: connection_page(result), result.checks)
    if strict and not result.ok:
        raise Exit(1)
