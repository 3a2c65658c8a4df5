"""tsuriai spectrum"""

from itertools import cycle, product
from typing import TYPE_CHECKING, Annotated, Any, cast

from typer import Option

from ..base.errors import InputError
from ..base.phrases import Phrase
from ..base.threads import Progress, for_each
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags

if TYPE_CHECKING:
    from ..motion.record import Record
    from ..motion.spectra import Spectrum
    from ..response.inelastic_spectra import InelasticSpectrum

_USUAL_CRACK = {"crack_ratio": 1 / 3, "yield_stiffness_ratio": 0.3}


def spectrum(
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    periods: o.Periods = None,
    damping: Annotated[str, o.option("Damping ratios; 0.05 by default.", "LIST")] = "0.05",
    ductility: Annotated[float | None, o.option("A constant-ductility spectrum.", "MU")] = None,
    strength: Annotated[float | None, o.option("A constant-strength spectrum.", "QY/W")] = None,
    rule: Annotated[
        str | None,
        o.option("The rule; bilinear by default. With keys: flag:flag_height=0.5.", "RULE"),
    ] = None,
    post_yield: Annotated[float | None, o.option("The last slope over Qy/dy.", "RATIO")] = None,
    crack_ratio: Annotated[float | None, o.option("Qc/Qy of a crack point.", "RATIO")] = None,
    yield_stiffness_ratio: Annotated[float | None, o.option("(Qy/dy)/K0.", "RATIO")] = None,
    step: o.Step = None,
    rotd50: Annotated[bool, Option("--rotd50", help="RotD50 of each pair of components.")] = False,
    details: Annotated[bool, Option("--details", help="Print every record, however many.")] = False,
) -> None:
    """Compute elastic, constant-ductility or constant-strength spectra."""
    from ..output.tables.records import spectra_page

    output.check()
    at_periods = o.values_of("periods", periods, "time")
    ratios = o.values_of("damping", damping)
    settings = _inelastic_settings(
        rule=rule,
        post_yield=post_yield,
        step=o.value_of("step", step, "time"),
        crack_ratio=crack_ratio,
        yield_stiffness_ratio=yield_stiffness_ratio,
        ductility=ductility,
        strength=strength,
    )
    with progress("reading") as advance:
        records = flags.read(sources, progress=advance)
    with progress("computing spectra") as advance:
        results = _compute(records, at_periods, ratios, settings, rotd50, advance)
    if output.plot:
        from ..output.drawing.records import spectra_figure

        output.draw(spectra_figure(results))
    rows = list(map(_json_row, results, cycle(ratios))) if output.json else []
    output.emit(
        {"periods": results[0].periods, "records": rows},
        lambda: spectra_page(results, details),
        results,
    )


def _inelastic_settings(**given: float | str | None) -> dict[str, Any]:
    """Return the arguments of `inelastic_spectrum` that are given; none for an elastic spectrum."""
    from ..structure.rules import RULES
    from ..structure.rules.choice import split_choice

    settings = {key: item for key, item in given.items() if item is not None}
    if settings and not settings.keys() & {"ductility", "strength"}:
        flag = next(iter(settings)).replace("_", "-")
        raise InputError(f"--{flag} needs --ductility or --strength.")
    if "rule" in settings:
        name, keys = split_choice(o.rule_of(str(settings["rule"])))
        settings = {**keys, **settings, "rule": name}  # --post-yield prevails
    needs_crack = RULES[str(settings.get("rule", "bilinear"))].crack == "always"
    if needs_crack and not settings.keys() & _USUAL_CRACK.keys():
        o.note(Phrase("the crack point is --crack-ratio 0.333 --yield-stiffness-ratio 0.3."))
        settings |= _USUAL_CRACK
    return settings


def _compute(
    records: "list[Record]",
    periods: list[float] | None,
    ratios: list[float],
    settings: dict[str, Any],
    in_pairs: bool,
    advance: Progress,
) -> "list[Spectrum | InelasticSpectrum]":
    """Return a spectrum for each record and damping ratio, in that order."""
    from ..motion import rotation
    from ..motion.spectra import spectra

    if in_pairs:
        if settings:
            raise InputError(
                "--rotd50 is for elastic spectra; leave out the ductility or strength."
            )
        cases = list(product(rotation.in_pairs(records), ratios))
        return for_each(lambda case: rotation.rotd50(*case[0], periods, case[1]), cases, advance)
    if not settings:
        by_ratio = [spectra(records, periods, ratio, progress=advance) for ratio in ratios]
        return [result for of_record in zip(*by_ratio, strict=True) for result in of_record]
    from ..response.inelastic_spectra import inelastic_spectrum

    return for_each(
        lambda case: cast(
            "InelasticSpectrum", inelastic_spectrum(case[0], periods, damping=case[1], **settings)
        ),
        list(product(records, ratios)),
        advance,
    )


def _json_row(result: "Spectrum | InelasticSpectrum", damping: float) -> dict[str, Any]:
    """Return a spectrum's document, with nulls for what a yielding oscillator does not have."""
    from ..output.documents import document

    row = document(result) | {"damping": damping}
    for key in ("sv", "psv", "psa"):
        row.setdefault(key, [None] * len(result.periods))
    return row
