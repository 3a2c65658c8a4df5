"""tsuriai ductility"""

from typing import Annotated

from typer import Argument, Exit

from ..base.errors import InputError, at, numbers
from ..base.phrases import Phrase
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def _formula_alone(mu: str | None, index: str | None, output: Plotter) -> None:
    from ..closed_form.ductility_index import FormulaValues, ductility_for_index, ductility_index
    from ..output.tables.table import Table

    if output.plot:
        raise InputError("--plot needs a model and records.")
    if mu:
        ductility = numbers("ductility", o.values_of("mu", mu))
    else:
        ductility = ductility_for_index(o.values_of("index", index or ""))
    result = FormulaValues(ductility=ductility, index=ductility_index(ductility))
    table = Table().add("ductility", result.ductility, ".3f").add("index F", result.index, ".3f")
    output.emit(result, lambda: [table], [result])


def ductility(
    flags: RecordFlags,
    output: Plotter,
    model: Annotated[str | None, Argument(metavar="MODEL", help="A one-storey model.")] = None,
    sources: o.AnyRecords = None,
    rule: o.Rules = None,
    periods: o.Periods = None,
    strengths: Annotated[str | None, o.option("Vary Qy/W in place of the period.", "LIST")] = None,
    step: o.Step = None,
    mu: Annotated[str | None, o.option("Only give the formula's F at these.", "LIST")] = None,
    index: Annotated[str | None, o.option("Only give the ductility at these F.", "LIST")] = None,
    details: o.Details = False,
    strict: o.Strict = False,
) -> None:
    """Test the ductility-index formula on an oscillator."""
    output.check()
    rules, sources = o.rules_and_sources(rule, sources)
    if [bool(model), bool(mu), bool(index)].count(True) != 1 or (model and not sources):
        raise InputError("give a model with records, or --mu alone, or --index alone.")
    if not model:
        _formula_alone(mu, index, output)
        return
    from ..output.tables.ductility import ductility_page
    from ..structure.model_file import read_model
    from ..studies.ductility import ductility_study

    building = read_model(model)
    records = flags.read(sources, building)
    if flags.pgv and flags.pgv_method != "integral":
        o.note(
            Phrase("the published study took its PGV by plain integration: --pgv-method integral.")
        )
    seconds = o.value_of("step", step, "time")
    with at(model), progress("running"):
        result = ductility_study(
            building,
            records,
            rules=rules,
            periods=o.values_of("periods", periods, "time"),
            strengths=o.values_of("strengths", strengths),
            step=seconds,
        )
    if output.plot:
        from ..output.drawing.studies import ductility_figure

        output.draw(ductility_figure(result))
    output.emit(result, lambda: ductility_page(result, details=details), result.points)
    if strict and any(point.safe is False or point.collapsed for point in result.points):
        raise Exit(1)
