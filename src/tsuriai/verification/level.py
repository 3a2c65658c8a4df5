"""A record's level: how strong it is beside a building's design earthquake."""

from collections.abc import Sequence

import numpy as np

from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.threads import Progress
from ..closed_form.balance import Balance
from ..motion.batches import in_turns, originals
from ..motion.measures import refuse_silence
from ..motion.record import Record, labels
from ..motion.sequences import events_of, with_events
from ..motion.spectra import ElasticOscillators

LARGEST_USUAL_SCALE = 5.0

_DAMPING = 0.05


class DesignEarthquakes:
    """The design earthquakes of some buildings, against which any records can be measured."""

    def __init__(self, balances: Sequence[Balance]) -> None:
        self._first = balances[0]
        bands = [balance.level_periods() for balance in balances]
        self._oscillators = ElasticOscillators(np.concatenate(bands), _DAMPING)
        self._design_psv = np.concatenate(
            [own.design_psv(band) for own, band in zip(balances, bands, strict=True)]
        )
        self._counts = np.array([len(band) for band in bands])
        self._starts = np.cumsum(self._counts) - self._counts

    def _unscaled_levels(self, records: list[Record]) -> FloatArray:
        (sd,) = self._oscillators.respond_to_each([each._with(scale=1.0) for each in records], "sd")
        with np.errstate(divide="ignore"):  # a record of zeros has the level 0
            logs = np.log(self._oscillators.frequency * sd / self._design_psv)
        return np.exp(np.add.reduceat(logs, self._starts, axis=1) / self._counts)

    def event_levels(
        self,
        records: Sequence[Record],
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> list[FloatArray]:
        """Return each record's levels [building, event]. Scaled copies are worked out only once."""
        by_record = list(map(events_of, records))
        events = [event for own in by_record for event in own]
        firsts, places = originals(events)
        oscillators = len(self._design_psv)
        found = in_turns(self._unscaled_levels, firsts, oscillators, threads, progress)
        every = np.array(found)[places].T * np.abs([event.scale for event in events])
        return np.hsplit(every, np.cumsum([len(own) for own in by_record[:-1]], dtype=int))

    def levels(
        self,
        records: Sequence[Record],
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> FloatArray:
        """Return the records' levels, a row a building. A sequence has its strongest event's."""
        return np.array(
            [own.max(axis=1) for own in self.event_levels(records, threads, progress)]
        ).T

    def at_level_one(
        self,
        records: Sequence[Record],
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> list[Record]:
        """Return the records with each event scaled to the first building's design earthquake."""
        self._first.warn_of_site()
        found = self.event_levels(records, threads, progress)
        return [
            with_events(record, list(map(_at_level_one, events_of(record), present[0])))
            for record, present in zip(records, found, strict=True)
        ]


def _at_level_one(event: Record, present: float) -> Record:
    if present == 0:
        refuse_silence(event)
    return event.scaled(1 / present)


def levels(
    balance: Balance,
    records: Sequence[Record],
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> FloatArray:
    """Return each record's level: the geometric mean of its 5 % pSv over the design one."""
    return DesignEarthquakes([balance]).levels(records, threads, progress)[0]


def warn_of_large_scales(records: Sequence[Record]) -> None:
    """Warn, once, of the matched records that had to be scaled up too far."""
    events = (event for record in records for event in events_of(record))
    large = [event for event in events if abs(event.scale) > LARGEST_USUAL_SCALE]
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
    scaled = DesignEarthquakes([balance]).at_level_one(records, threads, progress)
    warn_of_large_scales(scaled)
    return tuple(scaled)
