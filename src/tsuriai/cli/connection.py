"""tsuriai connection"""

from typing import Annotated

from typer import Argument, Exit

from ..base.errors import at
from . import options as o
from .printing import Printer


def connection(
    file: Annotated[str, Argument(metavar="FILE.toml", help="A file, or example:connection.")],
    output: Printer,
    strict: o.Strict = False,
) -> None:
    """Check a damper brace's connection to a concrete frame."""
    from ..closed_form.connection import Connection, check_connection
    from ..files.text import read_toml
    from ..output.tables.design import connection_page
    from ..structure.model_file import locate

    output.check()
    with at(file):
        result = check_connection(Connection(**read_toml(locate(file))))
    output.emit(result, lambda: connection_page(result), result.checks)
    if strict and not result.ok:
        raise Exit(1)
