"""tsuriai wave"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from ..base.errors import InputError
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def wave(
    out: Annotated[Path, Argument(metavar="OUT.csv", help="The file to write.")],
    flags: RecordFlags,
    output: Plotter,
    soil: Annotated[int | None, o.option("Soil class 1, 2 or 3; bedrock by default.", "N")] = None,
    level: Annotated[str, o.option("rare, or very-rare (the default).", "LEVEL")] = "very-rare",
    zone: Annotated[float, o.option("The zone factor Z; 1 by default.", "Z")] = 1.0,
    gs: Annotated[float | None, o.option("A fixed amplification Gs.", "GS")] = None,
    target: Annotated[Path | None, o.option("Fit this table of period and Sa.", "F.csv")] = None,
    phase: Annotated[str | None, o.option("Take this record's phase.", "RECORD")] = None,
    seed: Annotated[int, o.option("The seed of a random phase; 1 by default.", "N")] = 1,
) -> None:
    """Simulate a wave that fits the code spectrum, or your own.

    The record options apply to --phase. Exit 1 if the fit is not reached.
    """
    from ..motion.waves import read_spectrum, wave
    from ..output.record_csv import write_records
    from ..output.tables.records import wave_page

    output.check(out)
    if not phase and flags != RecordFlags():
        raise InputError("the record options apply to --phase; give that, or leave them out.")
    records = flags.read([phase]) if phase else []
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
            spectrum=read_spectrum(target) if target else None,
        )
    write_records(out, [result.record], output.force)
    if output.plot:
        from ..output.drawing.records import wave_figure

        output.draw(wave_figure(result))
    output.emit(result, lambda: wave_page(result), [result])
    if not result.ok:
        o.note("the fit is not reached; the closest wave was written.")
        raise Exit(1)
