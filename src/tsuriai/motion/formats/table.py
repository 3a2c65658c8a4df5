"""Tables of any dialect: one column, time and values, or values that run on from line to line."""

import re
from dataclasses import replace

import numpy as np

from ...base.errors import InputError, warn
from ...base.units import NUMBER, unit_size
from ...files.columns import Columns, read_columns
from ...files.dialect import split_heading
from .channel import Channel, interval, not_acceleration, whole
from .clock import looks_like_time, sampling_interval

_TIME = re.compile(r"(?i)^(t|s|sec\w*|ms(ec)?)$|time|zeit|temps|時間|時刻|秒")
_COUNT = re.compile(r"(?i)^(#|no\.?|n|i|id|index|step|sample|point|row|unnamed: 0|番号)$")
_OTHER = re.compile(r"(?i)(?<![a-z])(vel|dis[pl]|dis$)|(?<!加)速度|変位")
_ACCELERATION = re.compile(r"(?i)acc|加速度")
_ONLY_ACCELERATION = re.compile(r"(?i)(ground )?(a|ag|acc|accel|acceleration|value|加速度)\.?")
_KINDS = ("acceleration", "velocity", "length", "time")


def _is_unit(text: str) -> bool:
    return any(unit_size(text, kind) for kind in _KINDS)


def _name_and_unit(heading: str) -> tuple[str, str | None]:
    """Split "NS [gal]", "NS (gal) x", "acc_g" or "acc cm/s2"."""
    for match in re.finditer(r"[(\[]([^()\[\]]+)[)\]]", heading):
        unit = re.sub(r"(?i)^(units?|単位)\s*[:=]?\s*", "", match[1])
        if _is_unit(unit):
            return (heading[: match.start()] + heading[match.end() :]).strip(), unit
    if _is_unit(heading):
        return "", heading
    for match in re.finditer(r"[\s_,/]+(in )?", heading):
        unit = re.sub(r"_(per_)?", "/", heading[match.end() :])
        if _is_unit(unit):
            return heading[: match.start()], unit
    name, unit = split_heading(heading)
    # What stands in brackets may be a unit that is not known, such as 0.1 gal, or a direction.
    return (name, unit) if re.search(r"(?i)/|gal|%|\bg\b|count", unit) else (heading, None)


def _from_titles(titles: list[str]) -> Channel:
    """Return what the titles state in so many words: unit, interval, count."""
    text = "\n".join(re.sub(r"(?<=\d),(?=\d)", ".", line) for line in titles)
    lines = [line for line in titles if not re.search(r"(?i)peak|max|pg[avd]|最大", line)]
    words = r"(?i)(?:units?(?: of| in)?|単位)[\s:=,;\"]*([\w/^*%]+)"
    units = [match[1] for line in lines for match in re.finditer(words, line) if _is_unit(match[1])]
    units += [
        found
        for line in lines
        for found in re.findall(r"[(\[]([^()\[\]]+)[)\]]", line)
        if unit_size(found, "acceleration")
    ]
    units = [unit for unit in units if not unit_size(unit, "time")]
    agreed = len({unit_size(unit, "acceleration") for unit in units}) == 1

    def stated(keys: str, tail: str = "") -> re.Match[str] | None:
        bracket = r"(?:\s*[(\[](?:s|sec|hz)[)\]])?"
        return re.search(rf"(?im)(?<![a-z])(?:{keys}){bracket}[ \t:=,;]+({NUMBER}){tail}", text)

    step = stated("dt|Δt|time step|time interval|時間刻み|時間間隔", r" *(ms)?")
    rate = stated("sampling (?:rate|frequency)|サンプリング周波数", r" *(?:hz|$)")
    count = stated("npts|samples|number of (?:points|samples)|データ数", r" *(?:[,;]|$| dt)")
    dt = float(step[1]) / (1000 if step[2] else 1) if step else interval(rate[1]) if rate else None
    samples = whole(count[1]) if count else None
    return Channel(np.empty(0), None, units[0] if agreed else None, dt, samples)


def _clock(table: Columns, names: list[tuple[str, str | None]]) -> tuple[list[int], float | None]:
    """Return the columns that hold a count or the time, and the interval if there is a time."""
    taken: list[int] = []
    dt = None
    for index, (name, unit) in enumerate(names):
        values = table.values[:, index]
        seconds = unit_size(unit or name, "time")
        accelerates = _ACCELERATION.search(name) or unit_size(unit or "", "acceleration")
        named = bool(seconds or _TIME.search(name)) and not accelerates
        leading = index == len(taken) < len(names) - 1
        if not (named and len(names) > 1) and not (leading and looks_like_time(values)):
            continue
        if np.isnan(values).any():
            row = int(np.argmax(np.isnan(values)))
            raise InputError("the time cell is empty; fill it.", f"line {table.line_numbers[row]}")
        step = sampling_interval(values, table.line_numbers)
        taken.append(index)
        if named or not (_COUNT.match(name) or step == 1):
            dt = dt or step * (seconds or 1)
    return taken, dt


def _run_on(table: Columns, stated: Channel) -> Channel:
    units = {_name_and_unit(heading)[1] for heading in table.headings} - {None}
    unit = stated.unit or (units.pop() if len(units) == 1 else None)
    return replace(stated, values=table.values[~np.isnan(table.values)], unit=unit)


def read(lines: list[str], *, wrapped: bool, overrule: bool) -> list[Channel]:
    """Return the table's acceleration columns."""
    table = read_columns(lines, wrapped=wrapped)
    stated = _from_titles(table.titles)
    if wrapped:
        return [_run_on(table, stated)]
    names = [_name_and_unit(heading) for heading in table.headings]
    clocks, dt = _clock(table, names)
    if dt and stated.dt and abs(stated.dt / dt - 1) > 1e-3 and not overrule:
        raise InputError(
            f"the header gives an interval of {stated.dt:g} s, but the time column {dt:g} s; "
            "correct the file, or give --dt with --overrule."
        )
    channels, others = [], []
    for index, (name, unit) in enumerate(names):
        if index in clocks:
            continue
        said = unit or stated.unit or ""
        by_unit = unit_size(said, "velocity") or unit_size(said, "length")
        if by_unit or (_OTHER.search(name) and not unit_size(unit or "", "acceleration")):
            others.append(table.headings[index] or said)
            continue
        component = None if _ONLY_ACCELERATION.fullmatch(name) else name or None
        values = table.column(index)
        channels.append(
            Channel(values, component, said or None, dt or stated.dt, stated.stated_samples)
        )
    titles = " ".join(table.titles)
    if not channels:
        raise not_acceleration(", ".join(others)) if others else InputError("there is only time.")
    if not any(channel.unit for channel in channels) and not overrule:
        kind = re.search(
            r"(?i)(velocity|displacement) (time|record|wave|data)|(?<!加)速度波形|変位波形", titles
        )
        if kind and not _ACCELERATION.search(titles + " ".join(table.headings)):
            raise not_acceleration(kind[0])
    if not clocks:
        _check_without_clock(table)
    return channels


def _check_without_clock(table: Columns) -> None:
    """Look for faults that a time column would have shown."""
    first, rest = table.values[0, 0], table.values[1:, 0]
    if first == len(rest) > 10 and first > np.nanmax(np.abs(rest)):
        raise InputError(
            f"{first:g} is the number of samples that follow, not a sample; put # before it.",
            f"line {table.line_numbers[0]}",
        )
    if 0 < len(table.blank_lines) < len(rest) / 2:
        warn(
            f"line {table.blank_lines[0]} of a record holds no value and is passed over "
            f"({len(table.blank_lines)} in all). With no time column, a lost sample would not show."
        )
