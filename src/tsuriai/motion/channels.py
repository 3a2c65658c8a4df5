"""From a file's channels to records: which are wanted, and whether header and options agree."""

import re
from pathlib import Path

import numpy as np

from ..base.errors import InputError, warn
from ..base.phrases import Phrase, first_few
from ..base.units import known_unit, plain, unit_size
from ..files.leftovers import warn_of
from .formats.channel import Channel, is_horizontal
from .options import RecordOptions
from .record import LONGEST_INTERVAL, Origin, Record, label, peak_of, record_of

Numbered = list[tuple[int, Channel]]  # each with its place in the file, from 1
Sensor = tuple[bool, str | None]  # whether it is in a borehole, and its place

_IN_BOREHOLE = {"SURFACE": False, "地表": False, "BOREHOLE": True, "地中": True}
_GROUND = re.compile(r"(?i)free.?field|^(ground )?(surface|level)$|^ground$")
_NINES = re.compile(r"9{3,}(\.9+)?")


def choices(channels: list[Channel]) -> Phrase:
    """Return the channels as an error lists them."""
    names = [f"{n} ({_name(c)})" if c.name else n for n, c in enumerate(channels, 1)]
    return first_few(names, 20)


def _name(channel: Channel) -> str | None:
    return f"{channel.name} at {channel.place}" if channel.name and channel.place else channel.name


def _words(name: str | None) -> list[str]:
    """Return a name without its hyphens, and then each of its words."""
    text = plain(name or "").upper().replace("-", "")
    return [text, *re.split(r"[\W_]+", text)]


def called(channels: list[Channel], wanted: str) -> Numbered:
    """Return the channels that --component names: by place, name, or KiK-net's sensor."""
    numbered, key = list(enumerate(channels, 1)), _words(wanted)[0]
    placed = [(n, c) for n, c in numbered if key == str(n)]
    named = [(n, c) for n, c in numbered if key == _words(c.name)[0]]
    in_part = [(n, c) for n, c in numbered if key in _words(c.name)]
    if len(found := placed or named or in_part) > 1:
        raise InputError(
            f"no single component is called {wanted!r}; choose among {choices(channels)}."
        )
    if key in _IN_BOREHOLE and not found:
        horizontal = [(n, c) for n, c in numbered if is_horizontal(c.name)]
        return [(n, c) for n, c in horizontal if c.in_borehole == _IN_BOREHOLE[key]]
    if key in ("NS", "EW", "UD") and not found:
        return [(n, c) for n, c in numbered if c.name in (f"{key}1", f"{key}2")]
    return found


def horizontals(channels: list[Channel]) -> Numbered:
    """Return the channels that are not vertical. A file of several must say which they are."""
    directions = [None if c.is_vague else is_horizontal(c.name) for c in channels]
    if len(channels) > 1 and None in directions:
        may_run_on = all(channel.may_run_on and not channel.name for channel in channels)
        hint = ", or give --wrapped if the values run on from line to line" if may_run_on else ""
        raise InputError(
            f"the file has {len(channels)} columns of values and does not say which are "
            f"horizontal accelerations; choose --component among {choices(channels)}{hint}."
        )
    return [(n, c) for n, c in enumerate(channels, 1) if directions[n - 1] is not False]


def _hold_to_header(channel: Channel, name: str, component: str | None, overrule: bool) -> None:
    faults, count = [], len(channel.values)
    if channel.stated_samples not in (None, count):
        template = "the header states {stated} samples, but there are {count}"
        faults.append(Phrase(template, stated=channel.stated_samples, count=count))
    if channel.stated_peak and count:
        stated, peak = abs(float(channel.stated_peak)), np.abs(channel.values).max()
        digit = 10.0 ** -len(channel.stated_peak.partition(".")[2])
        if abs(peak - stated) > digit + 0.005 * stated:
            template = "the header states a peak of {stated:g}, but the samples reach {peak:g}"
            faults.append(Phrase(template, stated=stated, peak=peak))
    if faults and not overrule:
        raise InputError(
            f"{faults[0].english}: the file is cut off or was edited. Get it again, or accept it "
            "with --overrule.",
            component and f"component {component}",
        )
    warn_of(label(name, component), faults)


def _refuse_missing_samples(channel: Channel, peak: float, overrule: bool) -> None:
    """Refuse the file's own mark for a missing sample, or a peak of nines far above the rest."""
    missing = None if channel.null is None else channel.values == channel.null
    if not overrule and _NINES.fullmatch(f"{peak:.10g}"):
        sizes = np.abs(channel.values)
        if not ((sizes > peak / 1.5) & (sizes < 0.99999 * peak)).any():
            missing = sizes > peak / 1.5
    if missing is not None and missing.any():
        first = int(np.argmax(missing))
        raise InputError(
            f"sample {first + 1} is {channel.values[first]:g}, which stands for a missing value "
            f"({missing.sum()} in all); fill the gaps, or get a whole record.",
            channel.name and f"component {channel.name}",
        )


def _unit_and_dt(channel: Channel, options: RecordOptions) -> tuple[float, float]:
    """Return the unit's size and the interval, from the file or the options, which must agree."""
    missing = []
    if not (options.unit or channel.unit):
        missing.append("its unit (give --unit gal, g or m/s2)")
    if options.dt is None and channel.dt is None:
        missing.append("its sampling interval (give --dt in seconds)")
    if missing:
        raise InputError(f"the file does not state {' or '.join(missing)}.")
    size = known_unit(options.unit or channel.unit or "", "acceleration")
    dt = options.dt or channel.dt or 0.0
    clash = None
    if channel.unit and unit_size(channel.unit, "acceleration") != size:
        clash = f"--unit {options.unit} contradicts the file's {channel.unit}"
    if channel.dt and abs(dt / channel.dt - 1) > 1e-3:
        clash = f"--dt {dt:g} contradicts the file's {channel.dt:g} s"
    if clash and not options.overrule:
        raise InputError(f"{clash}; leave the option out, or add --overrule if the file is wrong.")
    if options.dt is None and dt > LONGEST_INTERVAL:
        raise InputError(
            f"the samples would be {dt:g} s apart, which no earthquake record is; write the time's "
            "unit in its heading, such as time [ms], or give --dt with --overrule."
        )
    return size, dt


def _key(channels: list[Channel], number: int) -> str | None:
    """Return what --component must be to choose this channel alone."""
    names = [_words(channel.name)[0] for channel in channels]
    own = names[number - 1]
    is_clear = (
        own and names.count(own) == 1 and not (own.isdecimal() and 0 < int(own) <= len(names))
    )
    return None if len(channels) == 1 else channels[number - 1].name if is_clear else str(number)


def records_of(
    chosen: Numbered, channels: list[Channel], source: str, name: str, options: RecordOptions
) -> list[Record]:
    """Return the chosen ones of a file's channels, in m/s² and unprocessed. That uses them up."""
    records, among = [], len(channels)
    for number, channel in chosen:
        component = _name(channel) or (str(number) if among > 1 else None)
        size, dt = _unit_and_dt(channel, options)
        values, peak = channel.values, peak_of(channel.values)
        _refuse_missing_samples(channel, peak, options.overrule)
        _hold_to_header(channel, name, component if among > 1 else None, options.overrule)
        if not peak * size < 1e30:
            raise InputError(f"a sample of {peak:g} is no acceleration.")
        # In their own place, since fresh memory for a thousand files takes as long as parsing them.
        samples = np.multiply(values, size, out=values if values.flags.owndata else None)
        record = record_of(samples, dt, name, component)
        records.append(record._with(_origin=Origin(source, _key(channels, number), options)))
    return records


def sensors_of(chosen: Numbered) -> list[Sensor]:
    """Return where the channels were recorded."""
    return [(channel.in_borehole, channel.place) for _, channel in chosen]


def warn_of_sensors(source: object, sensors: list[Sensor]) -> None:
    """Warn if a source's chosen channels are not all the motion of the ground's surface."""
    if len({in_borehole for in_borehole, _ in sensors}) > 1:
        template = (
            "{source} mixes KiK-net's borehole channels (NS1, EW1) with those at the surface; "
            "choose with --component surface, borehole, or a name such as NS2."
        )
        warn(Phrase(template, source=source))
    if places := [*{place: 0 for _, place in sensors if place and not _GROUND.search(place)}]:
        template = (
            "{source} holds channels on or in a structure, which may be its response and not the "
            "ground's motion: {places}. Choose the free field's or the foundation's."
        )
        warn(Phrase(template, source=source, places=first_few(places)))


def file_records(
    channels: list[Channel], source: str, name: str, options: RecordOptions
) -> list[Record]:
    """Return the records of a file that is read by itself."""
    if options.component is not None:
        chosen = called(channels, options.component)
        if not chosen:
            raise InputError(
                f"no single component is called {options.component!r}; choose among "
                f"{choices(channels)}."
            )
    elif not (chosen := horizontals(channels)):
        if len(channels) > 1:
            raise InputError(f"all are vertical; choose --component among {choices(channels)}.")
        warn(Phrase("{source} is a vertical component.", source=source))
        chosen = [(1, channels[0])]
    warn_of_sensors(source, sensors_of(chosen))
    warn_of(source, channels[0].doubts)
    again = source if source.startswith("sample:") else str(Path(source).absolute())
    return records_of(chosen, channels, again, name, options)
