"""What the lines above a table of samples state in words: a unit, an interval, a count."""

import re
from dataclasses import dataclass

from ...base.errors import InputError
from ...base.units import NUMBER, unit_size
from ...files.headings import is_unit
from .channel import interval, whole

_INTERVAL = (
    r"d_?t|delt(?:a[ _]?t?)?|[Δ⊿△∆] ?t|t_?step|time[ _]?(?:step|interval|increment|pitch)(?: size)?"
    r"|(?:sampl(?:e|ing)|data)[ _]?(?:interval|period|time|step|spacing)|(?<![a-z] )interval"
    r"|(?:record(?:ing)?|digiti[sz](?:ing|ation)) interval"
    r"|(?:時間|データ|サンプリング|サンプル|計測|記録)の?(?:刻み|きざみ|間隔|周期|ピッチ|増分)幅?"
    r"|(?:刻み|きざみ|サンプリング)(?:時間|幅|タイム)|時間ステップ|刻み"
)
_RATE = (
    r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency|\.)?)|samples ?per ?sec(?:ond)?|sampling|fs|sps"
    r"|(?:サンプリング|サンプル|標本化)(?:周波数|レート|振動数)?"
)
_COUNT = (
    r"npts|ndata|samples|(?:number|no\.?) of (?:data )?(?:points|samples|data)|data points"
    r"|(?:データ|サンプル)[個点総]?数"
)
_PEAK = r"a?max(?:imum)?|peak|pga|最大(?:値|加速度)"
_UNIT = r"m?s(?:ec(?:onds?)?)?\.?|秒|hz"
_BETWEEN = (
    r"(?: of (?:the )?(?:data|record|samples))?"
    r"(?: *[(\[](?:dt|Δt|fs|sps|(?:samples|1)/s(?:ec)?)[)\]])?"
    rf"(?:[ _]*(?:in )?[(\[]? *(?P<before>{_UNIT}) *[)\]]?)?"
    r"(?:[ \t:=,;\"'>]|->|\.{2,})*(?:of |is )?"
)
_VALUE = rf"(?P<value>{NUMBER})(?:/(?P<divisor>\d+))?[ \t,;\"'(\[]*(?P<after>{_UNIT})?(?![\w/:.=])"
_STATEMENTS_OF_TIME = (
    rf"(?<![a-z])(?:{_INTERVAL}|(?P<rate>{_RATE})){_BETWEEN}{_VALUE}",
    rf"(?:spaced at|intervals? of|(?:points|data) at) +{_VALUE}",
    rf"(?<![\w.-])(?P<value>{NUMBER}) *(?P<rate>sps|samples/s|samples per s|hz ?(?:sampl|サンプ))",
    rf"(?<![\w.-])(?P<value>{NUMBER}) *(?P<after>{_UNIT})? *(?:intervals?|間隔|刻み)(?! *[:=\d])",
    rf"^\W*(?:step|increment) *[:=] *(?P<value>0?\.\d+) *(?P<after>{_UNIT})?\W*$",
    r"^[# ]*(?:rate *[:=] *)?(?P<value>50|100|200|500|1000) *(?P<after>hz)[ ,;\t]*$",
    rf"^ *(?P<value>{NUMBER}) *(?P<after>{_UNIT})?[ \t!#:;,/]+(?:{_INTERVAL})\b[^\d\n]*$",
)


@dataclass(frozen=True)
class Stated:
    """What a header says of the samples. None stands for what it does not say."""

    unit: str | None = None
    intervals: tuple[float, ...] = ()  # in s; an analysis's own may stand beside the record's
    samples: int | None = None

    def interval_like(self, dt: float) -> float | None:
        """Return the stated interval that agrees with `dt`, if there is one."""
        return next((own for own in self.intervals if abs(own / dt - 1) <= 1e-3), None)

    def interval(self, given: float | None) -> float | None:
        """Return the samples' interval. Among several, the one that the user has `given` holds."""
        if len(self.intervals) > 1 and given is None:
            raise InputError(
                f"the header gives the intervals {' and '.join(f'{dt:g}' for dt in self.intervals)}"
                " s; say with --dt which is that of the samples."
            )
        return (given and self.interval_like(given)) or next(iter(self.intervals), None)


def with_values_beside_their_keys(lines: list[str]) -> list[str]:
    """Rewrite a line of keys over a line of their values, such as NPTS,DT over 400,0.01."""
    key = re.compile(rf"(?i)(?:{_INTERVAL}|{_RATE}|{_COUNT}|{_PEAK}) *(?:[(\[][^)\]]*[)\]])?")
    for index, line in enumerate(lines[: min(len(lines) - 1, 60)]):
        keys = key.findall(line)
        if not keys or re.search(r"\w", key.sub("", line)) or line.strip().lower() == "samples":
            continue
        values = re.findall(r"[^\s,;#\"]+", lines[index + 1])
        if len(values) == len(keys) and all(re.fullmatch(NUMBER, value) for value in values):
            pairs = "; ".join(f"{k} = {v}" for k, v in zip(keys, values, strict=True))
            lines = [*lines[:index], f"# {pairs}", "", *lines[index + 2 :]]
    return lines


def _interval_of(match: re.Match[str]) -> float | None:
    parts = match.groupdict()
    value = float(parts["value"]) / max(float(parts.get("divisor") or 1), 1)
    unit = (parts.get("after") or parts.get("before") or "").lower()
    if unit == "hz" or (parts.get("rate") and not unit and value >= 1):
        return interval(f"{value:g}")
    dt = value / 1000 if unit.startswith("ms") else value
    if dt <= 0:
        raise InputError(f"the header gives an interval of {dt:g} s; correct it.")
    return dt if dt <= 1 else None  # "Sampling time: 60 s" is a duration


def _intervals(text: str) -> tuple[float, ...]:
    matches = (m for form in _STATEMENTS_OF_TIME for m in re.finditer(f"(?im){form}", text))
    found = {f"{dt:.3g}": dt for dt in reversed([*map(_interval_of, matches)]) if dt}
    return tuple(reversed(found.values()))


def _unit(titles: list[str]) -> str | None:
    """Return the one unit that the titles give the samples, be it of velocity or displacement."""
    lines = [line for line in titles if not re.search(r"(?i)peak|max|pg[avd]|最大", line)]
    text = "\n".join(lines)
    labelled = re.findall(r"(?i)(?:units?(?: of| in)?|単位)[ \t:=,;\"'(\[]*([\w/^*%]+)", text)
    bracketed = re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)
    units = [unit for unit in labelled if is_unit(unit, ("acceleration", "velocity", "length"))]
    units += [unit for unit in bracketed if unit_size(unit, "acceleration")]
    return units[0] if len({unit_size(unit, "acceleration") for unit in units}) == 1 else None


def states_a_figure(line: str) -> bool:
    """Return whether a line states an interval or a count, and so is no row of headings."""
    stated = stated_in([line])
    return bool(stated.intervals or stated.samples)


def stated_in(titles: list[str]) -> Stated:
    """Return what the titles state."""
    titles = [line[:500] for line in titles[-200:]]
    text = "\n".join(re.sub(r"(?<=\b0),(?=\d)", ".", line) for line in titles)
    text = re.sub(r"(?<=[\d.])[dD](?=[-+]\d)", "E", text)
    count = re.search(
        rf"(?im)(?<![a-z])(?:{_COUNT})[ \t:=,;\"]+(\d+)(?:\.0*)?[ 個点\"]*(?:[,;](?!\d)|$| dt)",
        text,
    )
    return Stated(_unit(titles), _intervals(text), whole(count[1]) if count else None)
