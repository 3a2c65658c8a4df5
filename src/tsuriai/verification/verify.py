"""The main job: the energy method's prediction, checked by time histories."""

import html
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

from ..base.results import hidden_field, value
from ..closed_form.energy_balance import EnergyBalance
from ..closed_form.energy_method import EnergyMethod, energy_method, with_cycle_factor
from ..motion.measures import mean_cycle_factor
from ..motion.options import RecordOptions
from ..motion.reading import Reader
from ..motion.record import Record, as_records
from ..response.buildings import run_building
from ..response.runs import Runs
from ..structure.building import Building
from .comparison import VerifiedBatch, VerifiedRun, band_ratios, compare
from .summary import Summary, summarise


@dataclass(frozen=True, eq=False)
class Verification(Runs[VerifiedRun]):
    """The energy method, a VerifiedRun for each record, and their summary."""

    _row_type: ClassVar[type] = VerifiedRun

    batch: VerifiedBatch = hidden_field()
    energy_method: EnergyMethod = value()
    summary: Summary = value()

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self.summary.sentence)}</p>{self.summary._repr_html_()}"


def verify(
    building: Building,
    records: Iterable[Record] | None = None,
    *,
    step: float | None = None,
    beta: float = 0.25,
    cycle_factor: float | str | None = None,
    histories: bool = False,
    threads: int | None = None,
) -> Verification:
    """Put the energy method's drifts beside those of a time history under each record.

    Without records, the samples are used at 50 kine. `cycle_factor` replaces the model's sNe and
    q: a number, or "records" for the mean of theirs. The rest is as in `run_many`.
    """
    records = as_records(Reader().samples(RecordOptions()) if records is None else records)
    ratios = band_ratios(records)
    factor: Any = mean_cycle_factor(ratios) if cycle_factor == "records" else cycle_factor
    building = with_cycle_factor(building, factor)
    prediction = energy_method(building)
    runs = run_building(
        building,
        records,
        step=step,
        beta=beta,
        histories=histories,
        threads=threads,
        check_given_step=True,
    )
    batch = compare(building, EnergyBalance(building), runs.batch, ratios)
    return Verification(
        periods=runs.periods,
        beta=runs.beta,
        building=building,
        records=records,
        batch=batch,
        histories=runs.histories,
        energy_method=prediction,
        summary=summarise(batch, records),
    )
