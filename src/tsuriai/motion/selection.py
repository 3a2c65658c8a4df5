"""Choosing and scaling a set of records, so that its mean spectrum fits a target."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..base.errors import InputError, number, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, IntArray, Result, hidden_field, value
from ..files.writing import write_text
from .batches import for_each_record
from .measures import refuse_silence
from .record import Record, labels
from .simulation.oscillators import DAMPING, Target
from .spectra import ElasticOscillators
from .suites import suite_text

_MOST_STARTS = 200
_WORK = 1e8  # about how many trial swaps all the starts may take together


@dataclass(frozen=True, eq=False)
class ChosenRecord(Result):
    """One record of a selection."""

    name: str = value("", "The record's name.")
    component: str | None = value("", "The record's component.")
    scale: float = value("", "The factor on the samples of the file, for its own best fit.")
    pga: float = value("m/s²", "The peak ground acceleration at that scale.")
    misfit: float = value("", "The root mean square of log(its spectrum over the target).")


@dataclass(frozen=True, eq=False)
class Selection(Result):
    """A set of scaled records, and its fit. It iterates over the records, so any run takes it."""

    misfit: float = value("", "The root mean square of log(mean over target).")
    candidates: int = value("", "The number of records that were given.")
    left_out: int = value("", "How many of them need more than the largest scale.")
    pseudo: bool = value("", "Whether the spectra are pSa, and not Sa.")
    chosen: tuple[ChosenRecord, ...] = value("", "Each record's scale and own fit.")
    periods: FloatArray = value("s", "The periods of the fit.")
    target: FloatArray = value("m/s²", "The target's 5 % spectrum.")
    mean: FloatArray = value("m/s²", "The geometric mean of the set's spectra.")
    spectra: FloatArray = hidden_field("The scaled records' spectra in m/s², a row each.")
    records: tuple[Record, ...] = hidden_field("The scaled records, in the order given.")

    def __len__(self) -> int:
        return len(self.records)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __getitem__(self, index: int) -> Record:
        return self.records[index]

    def write_suite(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the suite that reads these records again; `force` replaces a file that exists."""
        write_text(Path(path), suite_text(self.records, Path(path).parent), force)


def _improved(residuals: FloatArray, squares: FloatArray, members: IntArray) -> float:
    """Swap members for others, in place, while that helps; return the square of their sum."""
    total = residuals[members].sum(axis=0)
    is_better = True
    while is_better:
        is_better = False
        for place, member in enumerate(members):
            rest = total - residuals[member]
            # |rest + r|² for each record r, but for the |rest|² that they share.
            costs = squares + residuals @ (2 * rest)
            own, costs[members] = costs[member], np.inf
            best = np.argmin(costs)
            if costs[best] < own - 1e-9:
                members[place], total, is_better = best, rest + residuals[best], True
    return float(total @ total)


def nearest_set(residuals: FloatArray, count: int) -> IntArray:
    """Return `count` rows whose sum is small: the best of swaps from several starts.

    The first start is the rows that are nearest by themselves. The others are random, but seeded.
    """
    squares, rows = (residuals**2).sum(axis=1), len(residuals)
    generator = np.random.default_rng(0)
    others = int(min(_WORK / (4 * count * max(rows, 1000)), _MOST_STARTS)) if count < rows else 0
    starts = [np.argsort(squares, kind="stable")[:count]]
    starts += [generator.choice(rows, count, replace=False) for _ in range(others)]
    return np.sort(min(starts, key=lambda members: _improved(residuals, squares, members)))


def _residuals(
    records: Sequence[Record],
    target: Target,
    periods: FloatArray,
    threads: int | None,
) -> FloatArray:
    """Return the logarithm of each record's spectrum over the target, a row a record."""
    oscillators = ElasticOscillators(periods, DAMPING)

    def spectrum(record: Record) -> FloatArray:
        refuse_silence(record)
        if target.pseudo:
            return oscillators.frequency**2 * oscillators.sd(record)
        return oscillators.respond(record, "sa")[0]

    found = for_each_record(spectrum, records, len(periods), threads)
    return np.log(found / target.acceleration(periods))


def _usable(records: Sequence[Record], count: int | None, max_scale: float | None) -> IntArray:
    """Return the places of the scaled records that are within `max_scale`; there must be enough."""
    if count is not None and not (count == int(number("count", count, least=1)) <= len(records)):
        raise InputError(f"count must be whole, from 1 to the {len(records):,} records given.")
    scales = np.abs([record.scale for record in records])
    largest = np.inf if max_scale is None else number("max_scale", max_scale, above=0)
    usable = np.flatnonzero(scales <= largest)
    if len(usable) < (count or 1):
        enough = np.ceil(100 * np.sort(scales)[int(count or 1) - 1]) / 100
        raise InputError(
            f"only {len(usable):,} records fit at a scale of {largest:g} or less; give stronger "
            f"ones, or --max-scale {enough:g}."
        )
    if count is None and len(usable) < len(records):
        warn(
            Phrase(
                "left out, as they need a scale above {largest:g}: {records}.",
                largest=largest,
                records=labels(
                    [records[index] for index in np.flatnonzero(scales > largest).tolist()]
                ),
            )
        )
    return usable


def _chosen(residuals: FloatArray, usable: IntArray, count: int) -> IntArray:
    """Return the nearest set, in which a record that was given twice stands only once."""
    first = usable[np.sort(np.unique(residuals[usable].round(9), axis=0, return_index=True)[1])]
    if len(first) < count:
        raise InputError(f"only {len(first):,} of the records differ; give more, or lower count.")
    return first[nearest_set(residuals[first], count)]


def select_for(
    target: Target,
    periods: FloatArray,
    records: Sequence[Record],
    *,
    scaled_at: FloatArray | None,
    count: int | None,
    max_scale: float | None,
    threads: int | None = None,
) -> Selection:
    """Scale each record to its own best fit, and return the set whose mean fits best.

    The periods `scaled_at`, if given, set the scales in place of `periods`.
    """
    if count is not None and len(periods) < 2:
        raise InputError("at one period every record fits; give --periods to choose among them.")
    residuals = _residuals(records, target, periods, threads)
    own = residuals if scaled_at is None else _residuals(records, target, scaled_at, threads)
    offsets = own.mean(axis=1)
    residuals -= offsets[:, None]
    scaled = [record.scaled(x) for record, x in zip(records, np.exp(-offsets), strict=True)]
    usable = _usable(scaled, count, max_scale)
    members = usable if count is None else _chosen(residuals, usable, int(count))
    chosen, own = tuple(scaled[index] for index in members), residuals[members]
    wanted, misfits = target.acceleration(periods), np.sqrt((own**2).mean(axis=1))
    return Selection(
        misfit=float(np.sqrt((own.mean(axis=0) ** 2).mean())),
        candidates=len(records),
        left_out=len(records) - len(usable),
        pseudo=target.pseudo,
        chosen=tuple(
            ChosenRecord(record.name, record.component, record.scale, record.pga, misfit)
            for record, misfit in zip(chosen, misfits.tolist(), strict=True)
        ),
        periods=periods,
        target=wanted,
        mean=wanted * np.exp(own.mean(axis=0)),
        spectra=wanted * np.exp(own),
        records=chosen,
    )
