"""The options that say how records are read, processed and scaled."""

import dataclasses
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ..base.errors import InputError, at
from ..base.phrases import Phrase
from ..base.threads import Progress
from .options import note, option

if TYPE_CHECKING:
    from ..closed_form.energy_method import Balance
    from ..motion.record import Record
    from ..structure.building import Building


@dataclass
class RecordFlags:
    """The record options."""

    component: Annotated[
        str | None, option("A name, a number from 1, or surface or borehole.", "NAME")
    ] = None
    unit: Annotated[str | None, option("The unit of the samples: gal, g, m/s2.", "UNIT")] = None
    dt: Annotated[str | None, option("The sampling interval in s.", "S")] = None
    scale: Annotated[str | None, option("Multiply each record by this.", "FACTOR")] = None
    pga: Annotated[str | None, option('Scale to this PGA: m/s2, or "400 gal".', "PGA")] = None
    pgv: Annotated[str | None, option('Scale to this PGV: m/s, or "50 kine".', "PGV")] = None
    pgv_method: Annotated[str | None, option("pendulum (the default) or integral.", "NAME")] = None
    match: Annotated[
        bool, Option("--match", help="Scale each record to the model's design earthquake.")
    ] = False
    wrapped: Annotated[bool, Option("--wrapped", help="Values run on from line to line.")] = False
    overrule: Annotated[bool, Option("--overrule", help="Let options overrule the header.")] = False
    trim: Annotated[str | None, option("Keep only this span, in s.", "FROM,TO")] = None
    baseline: Annotated[bool, Option("--baseline", help="Remove a drift of the baseline.")] = False
    band: Annotated[str | None, option("Band-pass filter, in Hz.", "LOW,HIGH")] = None
    pad: Annotated[str | None, option("Add this many seconds of zeros at the end.", "S")] = None
    repeat: Annotated[int | None, option("Run each record so many times in a row.", "N")] = None
    gap: Annotated[str | None, option("The rest between repeats in s; 30 by default.", "S")] = None

    def read(
        self,
        sources: list[str] | None,
        site: "Building | None" = None,
        balance: "Balance | None" = None,
        progress: Progress | None = None,
    ) -> "list[Record]":
        """Return the records of the sources, or with none the samples.

        `site` is the command's model. `balance` is that model's, if it is already worked out or
        has another cycle factor.
        """
        from ..motion.options import RecordOptions, scalings
        from ..verification.prediction import balance_for
        from ..verification.site_records import SiteReader

        options = RecordOptions(**dataclasses.asdict(self))
        if self.gap is not None and self.repeat is None:
            raise InputError("--gap is the rest between the events of --repeat; add that too.")
        if self.match and site is None:
            raise InputError(
                "--match scales records to a model's design earthquake, and no model is given "
                "here; scale by --pgv, --pga or --scale."
            )
        if self.match and site and not balance:
            with at("--match needs the model's design earthquake"):
                balance = balance_for(site)
        reader = SiteReader(site, balance)
        reader.progress = progress
        records = reader.read_all(sources, options) if sources else reader.samples(options)
        at_50_kine = not sources and not scalings(options)
        if not sources:
            how = Phrase(", scaled to 50 kine" if at_50_kine else ", matched" if self.match else "")
            note(Phrase("no record is given, so the sample records are used{how}.", how=how))
        if options.pgv or at_50_kine:
            note(
                Phrase("PGV is by the {pgv_method} method.", pgv_method=Phrase(options.pgv_method))
            )
        return records
