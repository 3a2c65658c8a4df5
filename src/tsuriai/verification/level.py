"""A record's level: how strong it is beside a building's design earthquake."""

from collections.abc import Sequence

import numpy as np

from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.threads import Progress
from ..closed_form.balance import Balance
from ..motion.batches import for_each_record, originals
from ..motion.measures import refuse_silence
from ..motion.record import Record, labels, quiet_record
from ..motion.spectra import ElasticOscillators

LARGEST_USUAL_SCALE = 5.0

_DAMPING = 0.05


class DesignEarthquakes:
    """The design earthquakes of some buildings, against which any records can be measured."""

    def __init__(self, balances: Sequence[Balance]) -> None:
        bands = [balance.level_periods() for balance in balances]
        self._oscillators = ElasticOscillators(np.concatenate(bands), _DAMPING)
        self._design_psv = np.concatenate(
            [own.design_psv(band) for own, band in zip(balances, bands, strict=True)]
        )
        self._counts = np.array([len(band) for band in bands])
        self._starts = np.cumsum(self._counts) - self._counts

    def _unscaled_levels(self, record: Record) -> FloatArray:
        sd = self._oscillators.sd(quiet_record(record.unscaled, record.dt, record.name))
        with np.errstate(divide="ignore"):  # a record of zeros has the level 0
            logs = np.log(self._oscillators.frequency * sd / self._design_psv)
        return np.exp(np.add.reduceat(logs, self._starts) / self._counts)

    def levels(
        self,
        records: Sequence[Record],
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> FloatArray:
        """Return the records' levels, a row a building. Scaled copies are worked out only once."""
        firsts, places = originals(records)
        oscillators = len(self._design_psv)
        found = for_each_record(self._unscaled_levels, firsts, oscillators, threads, progress)
        return np.array(found)[places].T * np.abs([record.scale for record in records])


def levels_by_building(
    balances: Sequence[Balance], records: Sequence[Record], *, threads: int | None = None
) -> FloatArray:
    """Return the records' levels, a row a building."""
    return DesignEarthquakes(balances).levels(records, threads)


def levels(
    balance: Balance,
    records: Sequence[Record],
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> FloatArray:
    """Return each record's level: the geometric mean of its 5 % pSv over the design one."""
    return DesignEarthquakes([balance]).levels(records, threads, progress)[0]


def at_level_one(records: Sequence[Record], present: FloatArray) -> list[Record]:
    """Return the records, which have the `present` levels, scaled to level 1."""
    for index in np.flatnonzero(present == 0).tolist():
        refuse_silence(records[index])
    return [record.scaled(1 / level) for record, level in zip(records, present, strict=True)]


def warn_of_large_scales(records: Sequence[Record]) -> None:
    """Warn, once, of the matched records that had to be scaled up too far."""
    large = [record for record in records if abs(record.scale) > LARGEST_USUAL_SCALE]
    if not large:
        return
    large.sort(key=lambda record: -abs(record.scale))
    words = "more than {usual:g} (up to {most:,.1f})" if len(large) > 1 else "{most:,.1f}"
    scale = Phrase(words, usual=LARGEST_USUAL_SCALE, most=abs(large[0].scale))
    warn(
        Phrase(
            "matching scales {records} by {scale}. A weak record scaled by more than about "
            "{largest_usual_scale:g} is unlike a strong one; prefer stronger records.",
            records=labels(large),
            scale=scale,
            largest_usual_scale=LARGEST_USUAL_SCALE,
        )
    )


def matched(
    balance: Balance,
    records: Sequence[Record],
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> tuple[Record, ...]:
    """Return the records scaled to level 1, and warn of scales above 5."""
    scaled = at_level_one(records, levels(balance, records, threads=threads, progress=progress))
    warn_of_large_scales(scaled)
    return tuple(scaled)
