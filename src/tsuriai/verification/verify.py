"""The main job: the energy method's prediction, checked by time histories."""

import html
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ..base.errors import warn
from ..base.results import value
from ..closed_form.energy_balance import EnergyBalance
from ..closed_form.energy_method import EnergyMethod, energy_method, with_cycle_factor
from ..motion.measures import mean_cycle_factor
from ..motion.options import RecordOptions
from ..motion.reading import Reader
from ..motion.record import Record, as_records, label
from ..response.buildings import checked_beta
from ..response.jobs import checked_step
from ..response.runs import Runs
from ..structure.building import Building
from ..structure.modes import periods
from .comparison import STEP_ERROR_LIMIT, VerifiedRun, band_ratios, compare
from .summary import Summary, summarise


@dataclass(frozen=True, eq=False)
class Verification(Runs):
    """The energy method, a VerifiedRun for each record, and their summary."""

    _row_type: ClassVar[type] = VerifiedRun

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
    prediction, beta = energy_method(building), checked_beta(beta)
    columns, kept = compare(
        *([building], [EnergyBalance(building)], records, ratios),
        step=checked_step(step, records),
        beta=beta,
        histories=histories,
        threads=threads,
    )
    for index in np.flatnonzero(columns["step_error"] > STEP_ERROR_LIMIT):
        warn(
            f"{label(records[index].name, records[index].component)}: halving the step changes a "
            f"peak drift by {columns['step_error'][index]:.1%}; give a --step below "
            f"{columns['step'][index]:g} s."
        )
    summary = summarise(columns, records)
    return Verification(
        periods(building), beta, building, records, columns, kept, prediction, summary
    )
