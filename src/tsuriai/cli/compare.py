"""tsuriai compare"""

from typing import Annotated

from ..base.errors import at
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def compare(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    sources: o.AnyRecords = None,
    rule: o.Rules = None,
    reference: Annotated[str | None, o.option("The rule to divide by.", "RULE")] = None,
    damping: o.DampingRatio = None,
    step: o.Step = None,
) -> None:
    """Compare hysteresis rules on one building.

    By default it takes every rule that suits the skeleton, and divides by the model's own.
    """
    from ..output.tables.rules import comparison_page
    from ..structure.model_file import read_model
    from ..studies.rules import compare_rules

    output.check()
    building = o.with_damping(read_model(model), damping)
    rules, sources = o.rules_and_sources(rule, sources)
    records = flags.read(sources, building)
    seconds = o.value_of("step", step, "time")
    with at(model), progress("running"):
        result = compare_rules(
            building,
            records,
            rules=rules,
            reference=reference and o.rule_of(reference),
            step=seconds,
        )
    if output.plot:
        from ..output.drawing.rules import rules_figure

        output.draw(rules_figure(result))
    output.emit(result, lambda: comparison_page(result), result.rules)
