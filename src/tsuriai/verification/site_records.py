"""Sources of records that depend on a building: waves for its site, and matching to its level."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from ..base.errors import InputError, at, unknown, warn
from ..base.phrases import Phrase
from ..base.units import plain
from ..closed_form.balance import Balance
from ..motion.options import RecordOptions
from ..motion.reading import Reader, Source
from ..motion.record import Origin, Record, labels
from ..motion.suites import Entry
from ..motion.waves import WaveOrder, WaveRequest, make_waves
from ..structure.building import Building
from .level import DesignEarthquakes, warn_of_large_scales
from .prediction import balance_for
from .site_waves import assumed_orders, order_for

_MOST_WAVES = 1000
_SEEDS = re.compile(r"(\d+)(?:-(\d+))?")
_WAVE_KEYS = [*WaveRequest.model_fields, "phase", "component"]


def _seeds(text: str, example: str) -> range:
    found = _SEEDS.fullmatch(plain(text).strip())
    if not found or not 0 <= int(found[2] or found[1]) - int(found[1]) < _MOST_WAVES:
        raise InputError(f"expected a seed or up to {_MOST_WAVES} seeds, such as {example}.")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def _long_form(text: str) -> dict[str, str]:
    """Return the keys of `soil=2,envelope=5,25,60,seed=1-3`. A value with no key is the seed."""
    given: dict[str, str] = {}
    key = ""
    for part in filter(str.strip, text.split(",")):
        if keyed := re.fullmatch(r"\s*([\w-]+)\s*=(.*)", part):
            key, item = keyed[1].replace("-", "_"), keyed[2].strip()
        elif (key == "envelope" and given[key].count(",") < 2) or (
            key == "phase" and not _SEEDS.fullmatch(part)  # a comma in a file's name
        ):
            given[key] += f",{part}"
            continue
        else:
            key, item = "seed", part
        if key not in _WAVE_KEYS:
            raise unknown("key", key, _WAVE_KEYS)
        if key in given:
            raise InputError(f"{key} is given twice; a range of seeds is written 1-5.")
        given[key] = re.sub("[/:]", ",", item) if key == "envelope" else item
    return given


def _seeded(text: str) -> str:
    """Return a source of waves up to its seed, which comes last."""
    keys = [f"{key}={item}" for key, item in _long_form(text).items() if key != "seed"]
    return ",".join([f"wave:{','.join(keys)}", "seed="]) if keys else "wave:"


class SiteReader(Reader):
    """Also reads `wave:` and `assumed:`, and matches records to a building's design earthquake.

    `balance` is the building's, if it is already worked out or has another cycle factor.
    """

    def __init__(self, building: Building | None = None, balance: Balance | None = None) -> None:
        self.building, self._balance = building, balance
        self._matched: list[Record] | None = None  # those of the call under way

    def read(self, source: Source, options: RecordOptions, *, nested: bool = False) -> list[Record]:
        """Return the records of any source."""
        kind, colon, text = str(source).partition(":")
        with self._one_warning():
            if not colon or kind not in ("wave", "assumed"):
                return super().read(source, options, nested=nested)
            with at(source):
                if kind == "wave":
                    return self._made(self._wave_orders(text, options), options, _seeded(text))
                seeds = _seeds(text.removeprefix("seed=") or "1", "assumed:1-20")
                return self._made(assumed_orders(self.balance, seeds), options, "assumed:")

    def read_all(self, sources: Sequence[Source], options: RecordOptions) -> list[Record]:
        """Return the records of several sources."""
        with self._one_warning():
            return [record for source in sources for record in self.read(source, options)]

    def read_entries(self, entries: list[Entry], *, nested: bool = True) -> list[Record]:
        """Return the records of a suite's entries."""
        with self._one_warning():
            return super().read_entries(entries, nested=nested)

    def samples(self, options: RecordOptions) -> list[Record]:
        """Return the default set: the strong samples, at 50 kine unless scaled otherwise."""
        with self._one_warning():
            return super().samples(options)

    def matched(self, records: list[Record]) -> list[Record]:
        """Return the records scaled to level 1."""
        if not records:
            return records
        scaled = self._earthquake.at_level_one(records)
        if self._matched is not None:
            self._matched += scaled
        return scaled

    @property
    def balance(self) -> Balance:
        """The building's closed form, which states its design earthquake."""
        if self.building is None:
            raise InputError(
                "this needs a model's design earthquake, and there is no model here; use it with "
                "a command such as verify or run, or in Python pass building=."
            )
        if self._balance is None:
            with at("the model"):
                self._balance = balance_for(self.building)
        return self._balance

    @cached_property
    def _earthquake(self) -> DesignEarthquakes:
        with at("match"):
            return DesignEarthquakes([self.balance])

    @contextmanager
    def _one_warning(self) -> Iterator[None]:
        """Warn of large scales only when the outermost call ends, however many files it reads."""
        if self._matched is not None:
            yield
            return
        self._matched = []
        try:
            yield
            warn_of_large_scales(self._matched)
        finally:
            self._matched = None

    def _made(self, orders: list[WaveOrder], options: RecordOptions, source: str) -> list[Record]:
        """Return the waves. `source`, with a seed after it, names each of them again."""
        waves = make_waves(orders, self.progress)
        if missed := [wave.record for wave in waves if not wave.ok]:
            warn(
                Phrase(
                    "{records}: the fit misses the acceptance figures; try another seed.",
                    records=labels(missed),
                )
            )
        origins = [
            None if o.phase else Origin(f"{source}{o.request.seed}", None, options) for o in orders
        ]
        records = [w.record._with(_origin=origin) for w, origin in zip(waves, origins, strict=True)]
        return self.finish(records, options)

    def _wave_orders(self, text: str, options: RecordOptions) -> list[WaveOrder]:
        given = _long_form(text)
        if "phase" in given and "seed" in given:
            raise InputError("a record's phase replaces the random one; leave out the seed.")
        if "component" in given and "phase" not in given:
            raise InputError("component chooses within the record of phase; give that too.")
        seeds = _seeds(given.pop("seed", "1"), "wave:1-5")
        phase, component = given.pop("phase", None), given.pop("component", options.component)
        request = WaveRequest().replace(**given)
        if phase is None:
            return [
                order_for(request.replace(seed=seed), self.building, self._balance)
                for seed in seeds
            ]
        if not phase:
            raise InputError("phase is empty; name a record, as in phase=sample:el-centro.")
        # The options that say how to read a file are the phase's; the others are the wave's.
        reading = RecordOptions(
            component=component,
            unit=options.unit,
            dt=options.dt,
            wrapped=options.wrapped,
            overrule=options.overrule,
        )
        return [
            order_for(request, self.building, self._balance, record)
            for record in Reader().read(phase, reading)
        ]
