"""The options that say how records are read, processed and scaled."""

import dataclasses
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from typer import Option

from .options import note, option

if TYPE_CHECKING:
    from ..motion.record import Record
    from ..structure.building import Building


@dataclass
class RecordFlags:
    """The record options."""

    component: Annotated[str | None, option("A component's name, or number from 1.", "NAME")] = None
    unit: Annotated[str | None, option("The unit of the samples: gal, g, m/s2.", "UNIT")] = None
    dt: Annotated[str | None, option("The sampling interval in s.", "S")] = None
    scale: Annotated[str | None, option("Multiply each record by this.", "FACTOR")] = None
    pga: Annotated[str | None, option('Scale to this PGA: m/s2, or "400 gal".', "PGA")] = None
    pgv: Annotated[str | None, option('Scale to this PGV: m/s, or "50 kine".', "PGV")] = None
    pgv_method: Annotated[str | None, option("pendulum (the default) or integral.", "NAME")] = None
    wrapped: Annotated[bool, Option("--wrapped", help="Values run on from line to line.")] = False
    overrule: Annotated[bool, Option("--overrule", help="Let options overrule the header.")] = False
    trim: Annotated[str | None, option("Keep only this span, in s.", "FROM,TO")] = None
    baseline: Annotated[bool, Option("--baseline", help="Remove a drift of the baseline.")] = False
    band: Annotated[str | None, option("Band-pass filter, in Hz.", "LOW,HIGH")] = None
    pad: Annotated[str | None, option("Add this many seconds of zeros at the end.", "S")] = None

    def read(self, sources: list[str] | None, site: "Building | None" = None) -> "list[Record]":
        """Return the records of the sources, or with none the samples."""
        from ..motion.options import RecordOptions, scalings
        from ..verification.site_records import SiteReader

        options, reader = RecordOptions(**dataclasses.asdict(self)), SiteReader(site)
        if sources:
            records = [record for source in sources for record in reader.read(source, options)]
        else:
            records = reader.samples(options)
            level = "" if scalings(options) else ", scaled to 50 kine"
            note(f"no record is given, so the sample records are used{level}.")
        if options.pgv or not (sources or scalings(options)):
            note(f"PGV is by the {options.pgv_method} method.")
        return records
