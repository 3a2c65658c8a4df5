"""What a table's titles and notes state in words: units, a sampling interval, a count."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..base.errors import InputError
from ..base.units import NUMBER, unit_size
from .headings import UNIT_LABEL, as_force, is_unit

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
_UNIT = r"(?:m|milli)?s(?:ec(?:onds?)?)?\.?|(?:ミリ|m)?秒|k?hz"
_BETWEEN = (
    r"(?: of (?:the )?(?:data|record|samples))?"
    r"(?: *[(\[](?:dt|Δt|fs|sps|(?:samples|1)/s(?:ec)?)[)\]])?"
    rf"(?:[ _]*(?:in )?[(\[]? *(?P<before>{_UNIT}) *[)\]]?)?"
    r"(?:[ \t:=,;\"'>]|->|\.{2,})*(?:of |is )?"
)
_VALUE = rf"(?P<value>{NUMBER})(?:/(?P<divisor>\d+))?[ \t,;\"'(\[]*(?P<after>{_UNIT})?(?![\w/:.=])"
_STATEMENTS_OF_TIME = (
    rf"(?<![a-z])(?:{_INTERVAL}|(?P<rate>{_RATE})){_BETWEEN}{_VALUE}",
    rf"(?:spaced at|intervals? of|(?:points|data) at|resampled (?:to|at)) +{_VALUE}",
    rf"(?<![\w.-])(?P<value>{NUMBER}) *(?P<rate>sps|samples/s|samples per s|"
    r"(?P<after>k?hz) ?(?:sampl|で?サンプ))",
    rf"(?<![\w.-])(?P<value>{NUMBER}) *(?P<after>{_UNIT})? *(?:intervals?|間隔|刻み)(?! *[:=\d])",
    rf"^\W*(?:step|increment) *[:=] *(?P<value>0?\.\d+) *(?P<after>{_UNIT})?\W*$",
    r"^[# ]*(?:rate *[:=] *)?(?P<value>50|[125]00|1000|\d(?= ?k)) *(?P<after>k?hz)[ ,;\t]*$",
    rf"^ *(?P<value>{NUMBER}) *(?P<after>{_UNIT})?[ \t!#:;,/]+(?:{_INTERVAL})\b[^\d\n]*$",
)
# Any other rate or short time may be the samples' own, unless it is a filter's or a peak's.
_ANY_TIME = rf"(?<![\w.~〜-])(?P<value>{NUMBER}) ?(?P<after>{_UNIT})(?![a-z]| ?[~〜-] ?\d)"
_NOT_SAMPLING = rf"{_PEAK}|filter|pass|[lhb]pf|cut|alias|band|range|natural|フィルタ|遮断|帯域|固有"
_THINNED = (
    r"decimat|(?:down|sub).?sampl|(?:resampled|interpolated) by|thinn|間引|ダウンサンプ|[点個]おき"
    r"|every \w+ (?:sample|point)|(?:upsampled|reduced|interpolated|converted) (?:to|by) \d|\d分割"
    r"|\d ?\w* ?(?:->|→) ?\d|(?<![\d:])\d:1(?![\d:])|\(orig"
    r"|(?:original|元の?)[ \w]{0,8}(?:sampling|rate|サンプ)"
)
_NULL = r"null|no.?data|missing|fill|欠測|欠損"
ABOUT_SAMPLES = rf"(?<![a-z])(?:{_INTERVAL}|{_RATE}|{_COUNT}|{_NOT_SAMPLING}|{_NULL})"

# What a unit may be stated for, as a title and as a column's key or heading call it.
_SUBJECTS = {
    "weight": "重量|weight",
    "mass": "質量|mass",
    "height": "階高|高さ|height",
    "stiffness": "剛性|stiffness",
    "drift": "変[位形]|drift|disp|deform",
    "strength": "耐力|断力|shear|strength|_force",
}
_SPELT = (
    r"(?:[a-zA-Z]+[ ・·*.-]?s(?:ec)?\^?2/)?"  # as in kN・s2/cm
    r"(?:[a-zA-Z%]|ガル)(?: ?/ ?s(?:ec)?(?![a-z])|[a-zA-Z/\d]|(?:\^|\*\*?)2)*"
)
_WORD = re.compile(rf"(?<![\w.])(?<![\d.] ){_SPELT}", re.ASCII)
# These are units wherever they stand, whereas m, N and t may be anything.
_UNMISTAKABLE = re.compile(r"(kN|KN|MN|kgf|t(on)?f|kips?)(/[cm]?m|.*2/.*)?|cm|mm")


class _Statement(NamedTuple):
    unit: str
    subjects: set[str]  # none if it holds for the whole table


def _subjects(text: str) -> set[str]:
    return {name for name, words in _SUBJECTS.items() if re.search(f"(?i){words}", text)}


def _is_labelled(line: str, sign: str = "") -> bool:
    return bool(re.search(rf"(?<![A-Za-z]){UNIT_LABEL}(?![a-z])\s*{sign}", line))


def _statements(line: str) -> Iterator[_Statement]:
    line = re.sub(r"\bin (?=\w)|\bfrom \S+|[a-zA-Z/]+から", " ", line[:500])
    words = [word for word in _WORD.finditer(line) if is_unit(word[0])]
    if _is_labelled(line) or any(_UNMISTAKABLE.fullmatch(word[0]) for word in words):
        starts = [0, *(word.end() for word in words)]
        for start, word in zip(starts, words, strict=False):
            before = re.split(f"{UNIT_LABEL}(?=\\s*[:=])", line[start : word.start()])[-1]
            yield _Statement(word[0], _subjects(before))


def _of_kind(units: Sequence[str], kind: str) -> list[str]:
    if kind in ("force", "stiffness") and not any(unit_size(unit, kind) for unit in units):
        units = [as_force(unit) for unit in units]
    return list({unit_size(unit, kind): unit for unit in units if unit_size(unit, kind)}.values())


def _choices(units: Sequence[str], kind: str) -> list[str]:
    """Return the units of this kind that the stated ones give, alone or as a force and a length."""
    pairs = [(f, length) for f in _of_kind(units, "force") for length in _of_kind(units, "length")]
    if kind == "viscous coefficient":
        return [f"{force}·s/{length}" for force, length in pairs]
    if kind == "stiffness":
        return _of_kind(units, kind) or [f"{force}/{length}" for force, length in pairs]
    if kind == "mass" and [(f.lower(), length.lower()) for f, length in pairs] == [("kn", "m")]:
        return _of_kind(units, kind) or ["t"]
    return _of_kind(units, kind)


def unit_from_titles(
    titles: Sequence[str], kind: str, column: str = "", *, t_is_mass: bool = False
) -> str:
    """Return the unit that the titles give a column of this kind, or "" if they state none.

    `column` is its key or name. If the titles state units but leave its own open, it is refused.
    A lone t stands for tf, unless the table has a use for it as a mass.
    """
    stated = [statement for line in titles for statement in _statements(line)]
    subjects = _subjects(column)
    own = [unit for unit, named in stated if named & subjects]
    general = [unit for unit, named in stated if not named]
    if t_is_mass and kind != "mass":
        general = [unit for unit in general if not unit_size(unit, "mass")]
    choices = _choices(own, kind) or _choices(general, kind)
    if len(choices) == 1:
        return choices[0]
    # Heights in m usually stand beside drifts in mm. Any other unit may be meant here too.
    bearing = [unit for unit, named in stated if not (named == {"drift"} and "height" in subjects)]
    if kind in ("force", "length", "mass"):
        bearing = [unit for unit in bearing if unit in general or _of_kind([unit], kind)]
    is_unknown = not stated and any(_is_labelled(line, r"[:=](?!\s*SI\b)") for line in titles)
    if choices or is_unknown or any(unit.lower() not in ("kn", "m") for unit in bearing):
        raise InputError(
            f"the table's title states units, but no single one of {kind}; write this column's "
            "unit in its heading, in brackets."
        )
    return ""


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
    if not 0 < value < 1e9:
        raise InputError(f"the header gives {match[0].strip()!r}; correct it.")
    if unit.endswith("hz") or (parts.get("rate") and not unit and value >= 1):
        return 1 / (value * 1000 if unit == "khz" else value)
    dt = value / 1000 if unit.startswith(("m", "ミ")) else value
    return dt if dt <= 1 else None  # "Sampling time: 60 s" is a duration


def _text(titles: Sequence[str]) -> str:
    """Return the titles with their numbers spelt as Python spells them."""
    text = "\n".join(line[:500] for line in titles[-300:])
    text = re.sub(r"(?<=\b0),(?=\d)", ".", text)
    text = re.sub(r"(?<![\d.])([1-9]\d{0,2}),(\d{3})(?![\d.])", r"\1\2", text)
    return re.sub(r"(?<=[\d.])[dD](?=[-+]\d)", "E", text)


def stated_intervals(titles: Sequence[str]) -> tuple[float, ...]:
    """Return every sampling interval in s that the titles may mean."""
    text = _text(titles)
    matches = [m for form in _STATEMENTS_OF_TIME for m in re.finditer(f"(?im){form}", text)]
    found = [dt for dt in map(_interval_of, matches) if dt]
    for clause in re.split(r"[\n,;、]", text) if found else ():
        if not re.search(f"(?i){_NOT_SAMPLING}", clause):
            others = re.finditer(_ANY_TIME, clause, re.IGNORECASE | re.ASCII)
            steps = (_interval_of(m) for m in others if 0 < float(m["value"]) < 1e9)
            found += [dt for dt in steps if dt and dt <= 0.05]
    return tuple(reversed({f"{dt:.3g}": dt for dt in reversed(found)}.values()))


def says_thinned(titles: Sequence[str]) -> bool:
    """Return whether the titles say that the rate was changed, perhaps since it was stated."""
    return bool(re.search(f"(?i){_THINNED}", _text(titles)))


def stated_count(titles: Sequence[str]) -> str | None:
    """Return the number of samples that the titles state."""
    form = rf"(?im)(?<![a-z])(?:{_COUNT})[ \t:=,;\"]+(\d+)(?:\.0*)?[ 個点\"]*(?:[,;](?!\d)|$| dt)"
    count = re.search(form, _text(titles))
    return count[1] if count else None


def stated_null(titles: Sequence[str]) -> float | None:
    """Return the number that the titles say stands for a missing sample."""
    null = re.search(rf"(?i)(?:{_NULL})[^\d\n]{{0,20}}?(-?\d{{3,}}\.?\d*)", _text(titles))
    return float(null[1]) if null else None


def unit_of_samples(titles: Sequence[str]) -> str | None:
    """Return the one unit that the titles give a record, even one of velocity, or unknown."""
    text = _text([line for line in titles if not re.search(r"(?i)peak|max|pg[avd]|最大", line)])
    labelled = re.findall(rf"{UNIT_LABEL}(?: of| in|は)?[ \t:=,;\"'(\[]*({_SPELT})", text)
    bracketed = re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)
    units = [unit for unit in labelled if is_unit(unit, ("acceleration", "velocity", "length"))]
    units += [unit for unit in bracketed if unit_size(unit, "acceleration")]
    strange = re.findall(rf"{UNIT_LABEL} *[:=] *([^\W\d][^\s,;]*)[\s,;]*$", text, re.MULTILINE)
    units = units or [unit for unit in strange if unit != "SI" and not is_unit(unit)]
    return units[0] if len({unit_size(unit, "acceleration") for unit in units}) == 1 else None
