"""tsuriai compare"""

from typing import Annotated

from . import options as o
from .printing import Plotter, progress


def compare(
    model: o.Model,
    flags: o.RecordFlags,
    output: Plotter,
    sources: o.AnyRecords = None,
    rule: o.Rules = None,
    reference: Annotated[str | None, o.option("The rule to divide by.", "RULE")] = None,
    step: o.Step = None,
) -> None:
    """Compare hysteresis rules on one building.

    By default it takes every rule that suits the skeleton, over the model's own.
    """
    from ..output.tables.rules import comparison_page
    from ..structure.model_file import read_model
    from ..verification.rules import compare_rules

    output.check()
    building = read_model(model)
    rules, sources = o.rules_and_sources(rule, sources)
    with progress("running"):
        result = compare_rules(
            building,
            flags.read(sources, building),
            rules=rules,
            reference=reference,
            step=o.value_of("step", step, "time"),
        )
    output.draw(lambda figures: figures.rules(result))
    output.emit(result, lambda: comparison_page(result), result.rules)
