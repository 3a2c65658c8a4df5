"""Tables of any dialect: one column, time and values, or values that run on from line to line."""

import re
from dataclasses import replace

import numpy as np

from ...base.errors import InputError, warn
from ...base.units import unit_size
from ...files.body import find_body
from ...files.columns import Columns, columns_of
from ...files.headings import Heading, is_unit, split_heading
from . import bare_numbers, run_on
from .channel import Channel, not_acceleration, without_filling
from .clock import ACCELERATION, is_named_time, looks_like_time, sampling_interval
from .titles import Stated, stated_in, states_a_figure, with_values_beside_their_keys

_COUNT = re.compile(r"(?i)^(#|no\.?|n|i|id|index|step|sample|point|row|unnamed: 0|番号)$")
_OTHER = re.compile(r"(?i)(?<![a-z])(vel|dis[pl]|dis$)|(?<!加)速度|変位")
_OTHER_TITLE = re.compile(
    r"(?i)(velocity|displacement) *(time|record|wave|data|[(\[])"
    r"|((?<!加)(?<!最大)速度|(?<!最大)変位) *(波形|時刻歴|記録|[(\[])"
)
_ONLY_ACCELERATION = re.compile(r"(?i)(ground )?(a|ag|acc|accel|acceleration|value|加速度)\.?")
_KINDS = ("acceleration", "velocity", "length", "time")


def _heading(text: str) -> Heading:
    """Split a heading. Its brackets may hold an unknown unit, such as 0.1 gal, or a direction."""
    name, unit = split_heading(text, _KINDS)
    meant_as_unit = is_unit(unit, _KINDS) or re.search(r"(?i)/|gal|%|\bg\b|count", unit)
    return Heading(name, unit) if meant_as_unit else Heading(text, "")


def _clocks(table: Columns, headings: list[Heading]) -> dict[int, float | None]:
    """Return the interval of each column of times, and None for each that only counts rows."""
    clocks: dict[int, float | None] = {}
    for index, heading in enumerate(headings):
        values = table.column(index)
        named = is_named_time(heading) and len(headings) > 1
        leading = index == len(clocks) < len(headings) - 1
        if not named and not (leading and looks_like_time(values)):
            continue
        step = sampling_interval(values, table.line_numbers)
        only_counts = not named and (_COUNT.match(heading.name) or step == 1)
        clocks[index] = None if only_counts else step * (unit_size(heading.unit, "time") or 1)
    return clocks


def _interval_of(table: Columns, column: int, clocks: dict[int, float | None]) -> float | None:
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


def _wrapped(table: Columns, stated: Stated, overrule: bool) -> Channel:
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
    )


def _component(name: str, group: str) -> str | None:
    """Return what a column's heading, or the one above it, says besides "acceleration"."""
    own = [part for part in (name, group) if part and not _ONLY_ACCELERATION.fullmatch(part)]
    return own[0] if own else None


def _check_interval(dt: float | None, stated: Stated) -> None:
    if dt and stated.intervals and stated.interval_like(dt) is None:
        raise InputError(
            f"the header gives an interval of {stated.intervals[0]:g} s, but the time column "
            f"{dt:g} s; "
            "correct the file, or give --dt with --overrule."
        )


def _side_by_side(table: Columns, stated: Stated, overrule: bool) -> list[Channel]:
    """Return a channel for each column of acceleration."""
    headings = [_heading(text) for text in table.headings]
    if not overrule:
        run_on.refuse_as_columns(table)
    clocks = _clocks(table, headings)
    may_run_on = len(headings) > 1 and not clocks and run_on.may_run_on(table)
    channels, others = [], []
    for index, ((name, unit), group) in enumerate(zip(headings, table.groups, strict=True)):
        if index in clocks:
            continue
        named_otherwise = _OTHER.search(name) or _OTHER.search(group)
        by_name = named_otherwise and not unit_size(unit, "acceleration")
        if by_name or is_unit(unit or stated.unit or "", ("velocity", "length")):
            others.append(f"{group} {table.headings[index]}".strip() or stated.unit or "")
            continue
        dt = _interval_of(table, index, clocks)
        if not overrule:
            _check_interval(dt, stated)
        if not (clocks or overrule):
            bare_numbers.refuse_a_leading_spike(table.column(index), table.line_numbers)
        channel = Channel(
            values=table.column(index),
            name=_component(name, group),
            unit=unit or stated.unit,
            dt=dt,
            # A stated count is that of the rows: a component may end before the others.
            stated_samples=None if stated.samples == len(table.values) else stated.samples,
            timed=bool(clocks),
            may_run_on=may_run_on,
        )
        channels.append(channel)
    if not channels:
        raise not_acceleration(", ".join(others)) if others else InputError("there is only time.")
    return channels


def _refuse_other_quantities(table: Columns, channels: list[Channel], overrule: bool) -> None:
    """Refuse velocities that only a title, or a row of headings that was not understood, names."""
    titles = "\n".join(line for line in table.titles if not re.search("(?i)peak|max", line))
    kind = _OTHER_TITLE.search(titles)
    accelerates = ACCELERATION.search(" ".join(table.titles + table.headings))
    if kind and not (overrule or accelerates or any(channel.unit for channel in channels)):
        raise not_acceleration(kind[0].strip(" (["))
    names = [channel.name for channel in channels if channel.name]
    if len(set(names)) < len(names) and _OTHER.search(" ".join(table.titles + table.groups)):
        raise InputError(
            "some columns have the same heading, and it is not clear which are accelerations; "
            "write each column's unit in its own heading."
        )


def read(lines: list[str], *, wrapped: bool, overrule: bool, dt: float | None) -> list[Channel]:
    """Return the table's channels of acceleration. `dt` is the interval that the user gives."""
    body = find_body(with_values_beside_their_keys(lines))
    if wrapped:
        body = run_on.without_card_numbers(body)
    body, header = bare_numbers.without_header(body, wrapped)
    if not wrapped:
        body = run_on.with_a_pair_to_a_row(body)
    figures = [line for line in body.above[-200:] if states_a_figure(line)]
    body = replace(body, above=[line for line in body.above if line not in figures])
    table = columns_of(body, wrapped=wrapped)
    table = replace(table, titles=table.titles + figures)
    stated = stated_in(table.titles)
    bare_dt = bare_numbers.interval_in(header, table)
    if bare_dt and not stated.intervals:
        stated = replace(stated, intervals=(bare_dt,))
    stated = replace(stated, samples=header.count or stated.samples)
    if wrapped:
        channels = [_wrapped(table, stated, overrule)]
    else:
        channels = _side_by_side(table, stated, overrule)
    _refuse_other_quantities(table, channels, overrule)
    channels = [c if c.dt else replace(c, dt=stated.interval(dt)) for c in channels]
    if not (stated.intervals or stated.samples or any(table.headings) or overrule):
        bare_numbers.warn_of_a_leading_interval(table, dt)
    if not (wrapped or channels[0].timed) and 0 < len(table.blank_lines) < len(table.values) / 2:
        warn(
            f"line {table.blank_lines[0]} of a record holds no value and is passed over "
            f"({len(table.blank_lines)} in all). With no time column, a lost sample would not show."
        )
    return channels
