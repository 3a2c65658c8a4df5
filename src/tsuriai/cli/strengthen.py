"""tsuriai strengthen"""

import re
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from ..base.errors import InputError, at, warn
from ..base.phrases import Phrase
from . import options as o
from .dampers import LimitEta
from .printing import Printer, Reporter, progress
from .record_flags import RecordFlags

_MOST_STOREYS = 10_000


def _storeys(text: str | None) -> list[int] | None:
    """Return the numbers of 1-3,5."""
    if text is None:
        return None
    spans = [re.fullmatch(r"(\d+)(?:-(\d+))?", part.strip()) for part in text.split(",")]
    ends = [(int(span[1]), int(span[2] or span[1])) for span in spans if span]
    if len(ends) < len(spans) or not all(first <= last < _MOST_STOREYS for first, last in ends):
        raise InputError(f"expected storeys such as 1-3,5, but found {text!r}.", "--storeys")
    return [number for first, last in ends for number in range(first, last + 1)]


def _curve(text: str | None) -> dict[str, object] | None:
    if text is not None and text.count(",") != 2:
        raise InputError("expected DRIFT,CYCLES,EXPONENT, such as 1/100,120,0.49.", "--fatigue")
    keys = "drift", "cycles", "exponent"
    return None if text is None else dict(zip(keys, text.split(","), strict=True))


def _next_seeds(sources: list[str] | None) -> list[str]:
    """Return as many simulated waves again, if the only source is a range of seeds."""
    found = re.fullmatch(r"(assumed:|wave:)(\d+)-(\d+)", " ".join(sources or []))
    if not found:
        return []
    first, last = int(found[2]), int(found[3])
    return [f"{found[1]}{last + 1}-{2 * last + 1 - first}"]


def strengthen(
    model: o.Model,
    flags: RecordFlags,
    output: Printer,
    reporter: Reporter,
    sources: o.AnyRecords = None,
    damper_drift: Annotated[
        str | None, o.option("The new dampers' yield drift: 1/800; one, or one a storey.", "LIST")
    ] = None,
    share: Annotated[float, o.option("Of the runs, that must hold; 0.84 by default.", "P")] = 0.84,
    limit_eta: LimitEta = None,
    fatigue: Annotated[
        str | None, o.option("The new dampers' fatigue curve.", "DRIFT,CYCLES,EXPONENT")
    ] = None,
    unit_force: Annotated[
        str | None, o.option("One damper's storey shear, for whole numbers of them.", "KN")
    ] = None,
    storeys: Annotated[str | None, o.option("Strengthen only these: 1-3,5.", "LIST")] = None,
    frames: Annotated[
        bool, Option("--frames", help="Strengthen the frames, and add no dampers.")
    ] = False,
    others: Annotated[
        list[str] | None, o.option("Try the result on these records too.", "RECORD")
    ] = None,
    as_frame: o.AsFrame = False,
    damping: o.DampingRatio = None,
    step: o.Step = None,
    out: Annotated[Path | None, o.option("Write the new model, and its suite.", "F.toml")] = None,
    strict: o.Strict = False,
) -> None:
    """Find the least dampers, or frame strength, with which a design holds in the runs.

    The records are scaled once, for the model as it comes. With assumed:1-20 or wave:1-20, the
    result is also tried on the next seeds.
    """
    from ..design.new_model import suite_beside, write_model
    from ..design.strengthen import strengthen as search
    from ..output.tables.strengthening import strengthening_page, strengthening_verdict
    from ..structure.building import altered

    reporter.check(output, out, out and suite_beside(out))
    building = o.model_to_run(model, damping, as_frame)
    chosen, curve = _storeys(storeys), _curve(fatigue)
    seconds, eta = o.value_of("step", step, "time"), o.value_of("limit-eta", limit_eta)
    with progress("strengthening"):
        records, others = flags.read(sources, building), others or _next_seeds(sources)
        unseen = flags.read(others, building) if others else None
        with at(model):
            result = search(
                building,
                records,
                damper_drift=damper_drift and damper_drift.split(","),
                share=share,
                limit_eta=eta,
                fatigue=curve,
                unit_force=unit_force,
                storeys=chosen,
                frames=frames,
                others=unseen,
                step=seconds,
            )
    verdict, new = strengthening_verdict(result)[0], result.building
    if out:
        new = new if result.ok else altered(new, name=f"{new.name} (does not hold)")
        comment = ("" if result.ok else "WARNING: ") + verdict.english
        write_model(out, new, result.records, [comment], output.force)
        words = "check it under the same motions with: tsuriai verify {model} {suite}"
        o.note(Phrase(words, model=out, suite=suite_beside(out)))
    reporter.write(result, output.force)
    output.emit(result, lambda: strengthening_page(result), [result])
    if not result.ok and output.json:
        warn(verdict)
    if strict and not result.ok:
        raise Exit(1)
