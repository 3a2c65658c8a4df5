"""tsuriai wave"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit

from ..base.errors import InputError
from ..base.phrases import Phrase
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags

Soil = Annotated[int | None, o.option("Soil class 1, 2 or 3; bedrock by default.", "N")]
Level = Annotated[str, o.option("rare, or very-rare (the default).", "LEVEL")]
Zone = Annotated[float | None, o.option("The zone factor Z; 1 by default.", "Z")]
Gs = Annotated[float | None, o.option("A fixed amplification Gs.", "GS")]


def target_arguments(target: str | None) -> dict[str, Any]:
    """Return the argument that --target stands for: a name, or the spectrum in a file."""
    from ..motion.waves import read_spectrum

    if target is None or target.lower() in ("code", "energy"):
        return {"target": target}
    if not Path(target).exists():
        raise InputError(f"--target is code, energy or a file, and there is no file {target!r}.")
    return {"spectrum": read_spectrum(Path(target))}


def wave(
    out: Annotated[Path, Argument(metavar="OUT.csv", help="The file to write.")],
    flags: RecordFlags,
    output: Plotter,
    soil: Soil = None,
    level: Level = "very-rare",
    zone: Zone = None,
    gs: Gs = None,
    model: Annotated[str | None, o.option("Take the site from this model.", "MODEL")] = None,
    target: Annotated[
        str, o.option("code (the default), energy for V(T), or a table of period and Sa.", "WHAT")
    ] = "code",
    cycle_factor: Annotated[
        str | None, o.option("The wave's cycle factor, from 0.7 to 4.", "R")
    ] = None,
    envelope: Annotated[
        str | None, o.option("When it has risen, starts to decay, and ends, in s.", "RISE,FLAT,END")
    ] = None,
    phase: Annotated[str | None, o.option("Take this record's phase.", "RECORD")] = None,
    seed: Annotated[int, o.option("The seed of a random phase; 1 by default.", "N")] = 1,
) -> None:
    """Simulate a wave that fits the code spectrum, the energy method's, or your own.

    The record options apply to --phase. Exit 1 if the fit is not reached.
    """
    from ..output.documents import write_records
    from ..output.tables.records import wave_page
    from ..structure.model_file import read_model
    from ..verification.site_waves import wave

    output.check(out)
    if not phase and flags != RecordFlags():
        raise InputError("the record options apply to --phase; give that, or leave them out.")
    building = read_model(model) if model else None
    records = flags.read([phase], building) if phase else []
    if len(records) > 1:
        names = ", ".join(record.component or record.name for record in records)
        raise InputError(f"a phase is one component; choose --component among {names}.", phase)
    with progress("fitting"):
        result = wave(
            soil=soil,
            level=level,
            zone=zone,
            gs=gs,
            seed=seed,
            phase=records[0] if records else None,
            building=building,
            cycle_factor=o.value_of("cycle-factor", cycle_factor),
            envelope=o.values_of("envelope", envelope, "time"),
            **target_arguments(target),
        )
    write_records(out, [result.record], output.force)
    if output.plot:
        from ..output.drawing.records import wave_figure

        output.draw(wave_figure(result))
    output.emit(result, lambda: wave_page(result), [result])
    if not result.ok:
        o.note(Phrase("the fit is not reached; the closest wave was written."))
        raise Exit(1)
