"""tsuriai example"""

from typing import Annotated

from typer import Argument

from ..base.phrases import Phrase
from . import options as o


def example(
    name: Annotated[str | None, Argument(metavar="NAME", help="The example to print.")] = None,
    json: o.Json = False,
) -> None:
    """List the examples and sample records, or print one example."""
    from ..motion.suites import sample_files
    from ..output.documents import to_json
    from ..output.tables.screen import show
    from ..output.tables.table import Table
    from ..structure.model_file import example_files, locate

    if name:
        text = locate(f"example:{name.removeprefix('example:')}").read_text(encoding="utf-8")
        print(to_json({"name": name, "text": text}) if json else text.rstrip())
        return
    files = {f"example:{key}": path for key, path in example_files().items()}
    files |= {f"sample:{key}": path for key, path in sample_files().items()}
    about = {
        key: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        for key, path in files.items()
    }
    if json:
        print(to_json(about))
    else:
        show([Table().name("name", about).name("what it is", map(Phrase, about.values()))])
