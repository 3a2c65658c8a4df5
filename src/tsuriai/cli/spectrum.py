"""tsuriai spectrum"""

from typing import Annotated, Any

from ..base.errors import InputError, warn
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags

_USUAL_CRACK = {"crack_ratio": 1 / 3, "yield_stiffness_ratio": 0.3}


def spectrum(
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    periods: o.Periods = None,
    damping: Annotated[str, o.option("Damping ratios; 0.05 by default.", "LIST")] = "0.05",
    ductility: Annotated[float | None, o.option("A constant-ductility spectrum.", "MU")] = None,
    strength: Annotated[float | None, o.option("A constant-strength spectrum.", "QY/W")] = None,
    rule: Annotated[str | None, o.option("The rule; bilinear by default.", "RULE")] = None,
    post_yield: Annotated[float | None, o.option("The last slope over Qy/dy.", "RATIO")] = None,
    crack_ratio: Annotated[float | None, o.option("Qc/Qy of a crack point.", "RATIO")] = None,
    yield_stiffness_ratio: Annotated[float | None, o.option("(Qy/dy)/K0.", "RATIO")] = None,
    step: o.Step = None,
) -> None:
    """Compute elastic, constant-ductility or constant-strength spectra."""
    from tsuriai_kernels.elements.rules import RULES

    from ..motion.spectra import spectrum
    from ..output.documents import document
    from ..output.tables.records import spectrum_table
    from ..response.inelastic_spectra import inelastic_spectrum

    output.check()
    at_periods, ratios = o.values_of("periods", periods, "time"), o.values_of("damping", damping)
    if max(ratios) > 1:
        warn(f"--damping {max(ratios):g} is past critical; 5 % is written 0.05.")
    given = {"rule": rule, "post_yield": post_yield, "step": o.value_of("step", step, "time")}
    given |= {"crack_ratio": crack_ratio, "yield_stiffness_ratio": yield_stiffness_ratio}
    given |= {"ductility": ductility, "strength": strength}
    settings: dict[str, Any] = {key: item for key, item in given.items() if item is not None}
    if settings and ductility is None and strength is None:
        raise InputError(
            f"--{next(iter(settings)).replace('_', '-')} needs --ductility or --strength."
        )
    needs_crack = any(known.name == rule and known.crack == "always" for known in RULES)
    if needs_crack and not settings.keys() & _USUAL_CRACK.keys():
        o.note("the crack point is --crack-ratio 0.333 --yield-stiffness-ratio 0.3.")
        settings |= _USUAL_CRACK
    compute: Any = inelastic_spectrum if settings else spectrum
    with progress("computing spectra") as advance:
        cases, results = [(r, h) for r in flags.read(sources) for h in ratios], []
        for record, ratio in cases:
            results.append(compute(record, at_periods, damping=ratio, **settings))
            advance(len(results), len(cases))
    rows = [document(one) | {"damping": case[1]} for one, case in zip(results, cases, strict=True)]
    absent = {key: [None] * len(results[0].periods) for key in ("sv", "psv", "psa")}
    rows = [row | {key: row.get(key, nulls) for key, nulls in absent.items()} for row in rows]
    if output.plot:
        from ..output.drawing.records import spectra_figure

        output.draw(spectra_figure(results))
    output.emit(
        {"periods": results[0].periods, "records": rows},
        lambda: [spectrum_table(result) for result in results],
        results,
    )
