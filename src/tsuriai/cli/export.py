"""tsuriai export"""

from pathlib import Path
from typing import Annotated

from typer import Option

from ..base.errors import InputError, at
from ..base.phrases import Phrase
from ..files.writing import check_target, write_text
from . import options as o
from .record_flags import RecordFlags


def export(
    model: o.Model,
    flags: RecordFlags,
    sources: o.AnyRecords = None,
    out: Annotated[
        Path | None, o.option("Write the script here, not to the screen.", "F.py")
    ] = None,
    step: o.Step = None,
    substitute: Annotated[
        bool, Option("--substitute", help="Let Hysteretic stand in for a rule that OpenSees lacks.")
    ] = False,
    force: o.Force = False,
    json: o.Json = False,
) -> None:
    """Write a model and one record as an OpenSeesPy script.

    The script prints tsuriai's answer beside its own. With no record, it takes
    the first sample, El Centro 180.
    """
    from ..output.documents import to_json
    from ..output.opensees import opensees_script
    from ..structure.model_file import read_model

    if out:
        check_target(out, force)
    building = read_model(model)
    records = flags.read(sources, building)
    if sources and len(records) > 1:
        raise InputError(f"a script holds one record, not {len(records)}; choose a --component.")
    seconds = o.value_of("step", step, "time")
    with at(model):
        script = opensees_script(building, records[0], seconds, substitute)
    if out:
        write_text(out, script, force)
    if json:
        print(to_json({"script": script}))
    else:
        print(Phrase("Wrote {path}.", path=out) if out else script.rstrip())
