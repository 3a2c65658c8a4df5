"""Tables of any dialect: one column, time and values, or values that run on from line to line."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...base.errors import InputError
from ...base.phrases import Phrase, first_few
from ...base.units import unit_size
from ...files import titles
from ...files.body import find_body
from ...files.headings import Heading, is_unit, split_heading
from ...files.leftovers import account_for
from ...files.table import Table, table_of
from . import bare_numbers, run_on
from .channel import Channel, is_horizontal, not_acceleration, whole, without_filling
from .clock import (
    ACCELERATION,
    Stated,
    check_clock,
    is_named_time,
    looks_like_time,
    sampling_interval,
)

_COUNT = re.compile(r"(?i)^(#|no\.?|n|i|id|index|step|sample|point|row|unnamed: 0|番号)$")
_OTHER = re.compile(r"(?i)(?<![a-z])(vel|dis[pl]|dis$)|(?<!加)速度|変位")
_OTHER_TITLE = re.compile(
    r"(?i)(velocity|displacement) *(time|record|wave|data|[(\[])"
    r"|((?<!加)(?<!最大)速度|(?<!最大)変位) *(波形|時刻歴|記録|[(\[])"
)
_OTHER_SENSOR = re.compile(
    r"(?i)(?<![a-z])(gyr|magnet|angular|(mag|rot(ation)?|ang(le|acc|vel)?|roll|pitch|yaw|tilt|omega"
    r"|temp(erature)?|strain|pressure|dps|[uμ]T|(deg|rad|°)/s\w*)[xyz]?(?![a-z]))"
    r"|ジャイロ|角加?速度|角度|回転|傾斜|磁気|温度|ひずみ|圧力"
)
_ONLY_ACCELERATION = re.compile(r"(?i)(ground )?(a|ag|acc|accel|acceleration|value|加速度)\.?")
_KINDS = ("acceleration", "velocity", "length", "time")


def _heading(text: str) -> Heading:
    """Split a heading. Its brackets may hold an unknown unit, such as 0.1 gal, or a direction."""
    name, unit = split_heading(text, _KINDS)
    meant_as_unit = is_unit(unit, _KINDS) or re.search(r"(?i)/|gal|%|\bg\b|count", unit)
    return Heading(name, unit) if meant_as_unit else Heading(text, "")


def _clocks(table: Table, headings: list[Heading]) -> dict[int, float | None]:
    """Return the interval of each column of times, and None for each that only counts rows."""
    clocks: dict[int, float | None] = {}
    for index, heading in enumerate(headings):
        values = table.column(index)
        named = is_named_time(heading) and len(headings) > 1
        leading = index == len(clocks) < len(headings) - 1
        if not named and not (leading and looks_like_time(values)):
            continue
        check_clock(table.headings[index])
        step = sampling_interval(values, table.line_numbers)
        only_counts = not named and (_COUNT.match(heading.name) or step == 1)
        clocks[index] = None if only_counts else step * (unit_size(heading.unit, "time") or 1)
    return clocks


def _interval_of(table: Table, column: int, clocks: dict[int, float | None]) -> float | None:
    """Return the interval of a column's own times: the nearest to its left, or else the first."""
    times = [index for index, dt in clocks.items() if dt]
    if not times:
        return None
    own = max((index for index in times if index < column), default=times[0])
    while own - 1 in times:  # the same time in other units
        own -= 1
    rows = len(table.column(own))
    if rows < len(table.column(column)):
        raise InputError("the time cell is empty; fill it.", f"line {table.line_numbers[rows]}")
    return clocks[own]


def _wrapped(table: Table, stated: Stated, overrule: bool) -> Channel:
    """Return the one channel of a table whose values run on from line to line."""
    headings = [_heading(text) for text in table.headings]
    if not overrule:
        run_on.refuse_as_run_on(table, headings)
    units = {unit for _, unit in headings if unit}
    values = without_filling(table.values[~np.isnan(table.values)], stated.samples)
    return Channel(
        values=values,
        unit=stated.unit or (units.pop() if len(units) == 1 else None),
        stated_samples=stated.samples,
        doubts=tuple(account_for(table, range(len(headings)), overrule=overrule)),
    )


def _component(name: str, group: str) -> str | None:
    """Return what a column's heading, or the one above it, says besides "acceleration"."""
    own = [part for part in (name, group) if part and not _ONLY_ACCELERATION.fullmatch(part)]
    return own[0] if own else None


def _says_acceleration(heading: Heading, group: str) -> bool:
    by_name = ACCELERATION.search(f"{group} {heading.name}") or re.match(
        r"(?i)a_?[xyz]$", heading.name
    )
    return bool(by_name or unit_size(heading.unit, "acceleration"))


def _is_only_a_direction(name: str) -> bool:
    words = re.findall(r"[A-Za-z\d]+|[^\0-\x7f]+", re.sub(r"(?i)-|方向|成分|\bdeg\w*", "", name))
    return len(words) == 1 and is_horizontal(name) is not None


def _accelerations(
    table: Table, columns: list[int], unit: str | None
) -> tuple[list[int], list[int]]:
    """Return which of the columns may be accelerations, and which are from other sensors."""
    kept, strangers, others = [], [], []
    for index in columns:
        label = f"{table.groups[index]} {table.headings[index]}".strip()
        own_unit = _heading(table.headings[index]).unit
        if unit_size(own_unit, "acceleration"):
            kept.append(index)
        elif _OTHER_SENSOR.search(label):
            strangers.append(index)
        elif _OTHER.search(label) or is_unit(own_unit or unit or "", ("velocity", "length")):
            others.append(label or unit or "")
        else:
            kept.append(index)
    if others and not kept:
        raise not_acceleration(str(first_few(others)))
    if not kept:
        names = first_few([table.headings[index] for index in strangers] or ["time"])
        raise InputError(f"there is only {names}; give a column of acceleration.")
    return kept, strangers


def _side_by_side(table: Table, stated: Stated, overrule: bool) -> list[Channel]:
    """Return a channel for each column of acceleration."""
    headings = [_heading(text) for text in table.headings]
    if not overrule:
        run_on.refuse_as_columns(table)
    clocks = _clocks(table, headings)
    may_run_on = len(headings) > 1 and not clocks and run_on.may_run_on(table)
    columns = [index for index in range(len(headings)) if index not in clocks]
    kept, strangers = _accelerations(table, columns, stated.unit)
    doubts = tuple(account_for(table, [*clocks, *kept], strangers, overrule=overrule))
    declared = {index for index in kept if _says_acceleration(headings[index], table.groups[index])}
    channels = []
    for index in kept:
        name, unit = headings[index]
        dt = _interval_of(table, index, clocks)
        if dt and not overrule:
            stated.check(dt)
        if not (clocks or overrule):
            bare_numbers.refuse_a_leading_spike(table.column(index), table.line_numbers)
        channel = Channel(
            values=table.column(index),
            name=_component(name, table.groups[index]),
            unit=unit or stated.unit,
            dt=dt,
            # A stated count is that of the rows: a component may end before the others.
            stated_samples=None if stated.samples == len(table.values) else stated.samples,
            is_vague=bool(declared) and not (index in declared or _is_only_a_direction(name)),
            doubts=doubts,
            timed=bool(clocks),
            may_run_on=may_run_on,
        )
        channels.append(channel)
    return channels


def _refuse_other_quantities(table: Table, channels: list[Channel], overrule: bool) -> None:
    """Refuse velocities that only a title, or a row of headings that was not understood, names."""
    text = "\n".join(line for line in table.titles if not re.search("(?i)peak|max", line))
    kind = _OTHER_TITLE.search(text)
    accelerates = ACCELERATION.search(" ".join(table.titles + table.headings))
    if kind and not (overrule or accelerates or any(channel.unit for channel in channels)):
        raise not_acceleration(kind[0].strip(" (["))
    names = [channel.name for channel in channels if channel.name]
    if len(set(names)) < len(names) and _OTHER.search(" ".join(table.titles + table.groups)):
        raise InputError(
            "some columns have the same heading, and it is not clear which are accelerations; "
            "write each column's unit in its own heading."
        )


def _table(lines: list[str], wrapped: bool) -> tuple[Table, Stated]:
    """Return the table of samples, and what its titles or its bare numbers state of them."""
    body = find_body(titles.with_values_beside_their_keys(lines))
    if wrapped:
        body = run_on.without_card_numbers(body)
    body, header = bare_numbers.without_header(body, wrapped)
    if not wrapped:
        body = run_on.with_a_pair_to_a_row(body)
    # A line that states an interval or a count is no row of headings.
    figures = [
        s for s in body.above[-200:] if titles.stated_intervals([s]) or titles.stated_count([s])
    ]
    body = replace(body, above=["" if line in figures else line for line in body.above])
    table = table_of(body, wrapped=wrapped)
    table = replace(table, titles=table.titles + figures)
    bare_dt = bare_numbers.interval_in(header, table)
    count = header.count or titles.stated_count(table.titles)
    return table, Stated(
        unit=titles.unit_of_samples(table.notes),
        intervals=titles.stated_intervals(table.notes) or ((bare_dt,) if bare_dt else ()),
        samples=None if count is None else whole(count),
        is_thinned=titles.says_thinned(table.notes),
    )


def _doubts_without_time(table: Table, stated: Stated, dt: float | None) -> Iterator[Phrase]:
    """Yield what may shift the samples unnoticed, where no clock stands beside them."""
    is_bare = not (stated.intervals or stated.samples or any(table.headings))
    if is_bare and table.values.shape[1] == 1 and table.values[0, 0] == dt:
        yield Phrase(
            "line {line}, {dt:g}, is read as a sample. If it is the sampling interval, put # "
            "before it.",
            line=table.line_numbers[0],
            dt=dt,
        )
    if 0 < len(blank := table.body.blank_lines) < len(table.values) / 2:
        yield Phrase(
            "these lines hold no value, and are passed over: {lines}. With no time column, a lost "
            "sample would not show.",
            lines=first_few(blank),
        )


def read(lines: list[str], *, wrapped: bool, overrule: bool, dt: float | None) -> list[Channel]:
    """Return the table's channels of acceleration. `dt` is the interval that the user gives."""
    table, stated = _table(lines, wrapped)
    if not overrule:
        run_on.refuse_records_along_rows(table, wrapped)
    if wrapped:
        channels = [_wrapped(table, stated, overrule)]
    else:
        channels = _side_by_side(table, stated, overrule)
    _refuse_other_quantities(table, channels, overrule)
    doubts = () if wrapped or channels[0].timed else tuple(_doubts_without_time(table, stated, dt))
    null = titles.stated_null(table.notes)
    return [
        replace(c, dt=c.dt or stated.interval(dt), null=null, doubts=c.doubts + doubts)
        for c in channels
    ]
