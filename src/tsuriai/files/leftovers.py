"""The one rule for what a table holds beyond what is read of it.

A column, row or heading that holds figures and is not understood is named in a warning, and is
refused if it could change the result. Every reader of tables ends by calling `account_for`.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import filterfalse

from ..base.errors import InputError, warn
from ..base.phrases import Phrase, first_few
from ..base.units import NUMBER
from .body import Body, is_summary, is_total
from .headings import UNIT_LABEL, is_unit, split_heading
from .table import Table

_POWER = r"(?:10+(?![\d.])|0\.0*1(?!\d)|1 ?/ ?10+(?!\d)|1(?:\.0*)?[eE][-+]?\d+)"
_UNIT = r" ?(?:gal|ガル|m?g|[cm]?m|[kM]?N|t(?:on)?f?|kgf?|rad)(?![a-z])"
# A multiplier in signs, as a title may hold it beside dates, sizes and names.
_IN_SIGNS = (
    r"(?<![\d ])(?<!\dm)(?<!\dmm) ?[×✕÷] ?[\d.(][\d.^*/()eE+-]*",  # but not 600×600
    rf"(?:(?<![a-zA-Z\d])[xX]|(?<![*\d])\*|(?<![\d. ]) ?/) ?{_POWER}(?![\d/])",
    r"10 ?(?:\^|\*\*) ?[({]?[-+]?\d+",
    rf"[(\[] ?(?:10-\d|1 ?/ ?10+|0\.0*1|1?[eE][-+]?\d\d?)(?:{_UNIT}[^()\[\]]*)? ?[)\]]",
    rf"(?i:{UNIT_LABEL}(?: of| in|は)?\W*(?:\d[\d./e-]*|[百千万]){_UNIT})",
    rf"(?i:{_POWER}{_UNIT}\S{{0,4}} ?(?:{UNIT_LABEL}|/ ?(?:count|digit|lsb)))",
    r"(?i:\b1 ?(?:count|digit|lsb) ?=|\b(?:tenths|hundredths|thousand(?:th)?s) of|\bin 1/10+)",
    r"[\d.]+ ?(?:倍|times)|\d+分の1",
)
# In a heading, any figure beside a sign of arithmetic is one, and so is a power of ten.
_IN_A_HEADING = (
    r"[\d.]+ ?[×*](?!\d)|(?<![*\d])(?:\*|\bx |/(?=[\d.]+ ?[(\[]))\d+(?:\.\d+|\b(?<!\*\d))",
    r"x10+|(?<![\w.])(?:0\.0*1|10-\d|1000+|[eE][-+]\d+)(?![\w.])",
)
_FACTOR = (
    r"(?<!full.)scal(?:e|ing)(?:.?factor|(?!\W*1[/:][2-9]\b))"  # but not a specimen's scale, 1/3
    r"|(?:multipl(?:y|ied)|divided?|scaled|normali[sz]ed)[a-z ]*? by|multiplier|amplification"
    r"|(?:calibration|conversion|cal\.?)(?:.?(?:factor|constant|coeff\w*))?|gain|sensitivity|lsb"
    r"|(?<![a-z] )(?:factor|coeff\w*|sf)|(?:換算|変換|[校較補]正|(?<![一-龥ァ-ー]))係数|乗数"
    r"|(?<!変形)倍率|[校較]正値|感度|(?<!フル)スケール(?:ファクター?)?|ゲイン"
)
_IN_WORDS = (
    rf"(?i:(?<![a-z])(?<!soil )(?<!site )(?:{_FACTOR}) ?(?:[(\[][^)\]]*[)\]]|is|of)?[\s:=,;\"は]*"
    rf"{NUMBER}(?:/\d+)?)"
)
_TIMES_ONE = re.compile(r"[^\d.]*1(\.0*)?(e\+?0+)? ?倍?", re.IGNORECASE)
# Words by which a column holds something other than each row's own value.
_NOT_ITS_OWN = re.compile(
    r"(?i)累計|累積(?!塑性)|積算|合計|総和|支持重量|増分(?!解析)|[Σ∑]|[当あ]た?り|地上高|絶対変位"
    r"|cumul(?!ative plastic)|accumul|\b(cum|sum|tot)\b|increments?\b"
)
_SUMS = re.compile(r"(?i)累計|累積(値|重量|質量)|cumulative( (weight|mass|height|value)|\W*$)")
_RENAMED = re.compile(r"(.+?)(?:\.\d+|_duplicated_\d+|(?<=[)\]])_?\d+)")
_MARKED = re.compile(r"[\" ]*[-\d.]*[※注*†](?!\*)")
_FIGURE = re.compile(r"[\W注第]*(\d\) )?-?\d[\d.,eE+-]* ?\S{0,2}")


def without_multiplier(name: str) -> str:
    """Return a column's name as it would be known without a multiplier, which is refused later."""
    return re.sub("|".join(_IN_SIGNS), "", name)


def _refuse_multipliers(table: Table, used: Collection[int]) -> None:
    notes = "\n".join([*table.notes, *table.side_notes.values()])[:20_000]
    texts = [
        ("a title or a note", notes, (*_IN_SIGNS, _IN_WORDS)),
        ("a line above the values", "\n".join(table.body.above)[-20_000:], (_IN_WORDS,)),
    ]
    for index in used:
        heading = f"{table.groups[index]} {table.headings[index]}".strip()
        unit = split_heading(table.headings[index]).unit
        # A unit such as ×10^-3 rad is understood, multiplier and all.
        text = "".join(heading.rsplit(unit, 1)) if is_unit(unit) else heading
        texts.append((f"the heading {heading!r}", text, (*_IN_SIGNS, *_IN_A_HEADING)))
    for place, text, forms in texts:
        found = re.findall("|".join(forms), text) if re.search(r"\d|[百千万]|s of", text) else []
        for words in filterfalse(_TIMES_ONE.fullmatch, found):
            raise InputError(
                f"{place} states a multiplier ({' '.join(words.split())}), which may or may not be "
                "in the values already; make them plain values of their unit, and remove it."
            )


def _refuse_other_meanings(table: Table, used: Collection[int]) -> None:
    """Refuse sums and the like, and a heading that a program renamed because it stood twice."""
    labels = [f"{g} {h}".strip() for g, h in zip(table.groups, table.headings, strict=True)]
    # A note on sums may be about a column that is not read.
    titles = [] if any(map(_NOT_ITS_OWN.search, labels)) else filterfalse(is_total, table.notes)
    # One that starts with an empty cell stands over a column.
    said = ((_NOT_ITS_OWN if line[0] in ",;\t" else _SUMS).search(line) for line in titles)
    sums = next(filter(None, said), None)
    for index in used:
        if words := _NOT_ITS_OWN.search(labels[index]) or sums:
            raise InputError(
                f"{words[0]!r} says that the figures are not each row's own; give each row's own "
                "value, and remove the word.",
                "" if sums else f"column {table.headings[index]}",
            )
    read = [table.headings[index] for index in used]
    for renamed in filter(None, map(_RENAMED.fullmatch, table.headings)):
        if renamed[1] in read:
            raise InputError(
                f"{renamed[0]!r} looks like a second {renamed[1]!r} that a program has renamed; "
                "give each column a heading of its own, such as drift_1 and drift_2, or NS and EW."
            )


def _lines_left_out(body: Body) -> list[int]:
    """Return the lines with figures that were not read as rows, and refuse those that may be rows.

    Such a line has about as many figures as the rows. Only a comment sign says that it is no data.
    """
    first_row = body.dialect.split(body.rows[0])
    usual = sum(map(bool, map(_FIGURE.fullmatch, first_row)))
    start = len(body.above) if body.headed is None else body.headed
    above = {n: s for n, s in enumerate(body.above, 1) if n > start or _MARKED.match(s)}
    named = []
    for number, line in (above | body.aside).items():
        text = line.lstrip(' \t",;')
        if not re.search(r"\d", text) or is_total(text.lstrip("※#")):
            continue
        cells = body.dialect.split(line.strip().lstrip("#%!/※ ") if text[1:2] == " " else line)
        figures = sum(map(bool, map(_FIGURE.fullmatch, cells)))
        is_like_a_row = figures >= max(usual / 2, min(usual, 2), 1)
        is_like_a_row &= bool(body.dialect.delimiter) or len(cells) < 2 * usual  # and is no prose
        # Before a whole number, the sign may be a mark, or mean "number" as in #3.
        is_comment = re.match(r"[#%!/]++(?!\d+[F階層]?\"?[,;\t])", text)
        if is_like_a_row and not is_comment:
            raise InputError(
                f"{cells[0]!r} marks a note, but the line holds figures as the rows do; remove the "
                "mark, or put # and a space before the line if it is no data.",
                f"line {number}",
            )
        is_among = number in body.aside and number < body.line_numbers[-1]
        if is_like_a_row or (is_among and not (is_comment or text[0] == "※" or is_summary(line))):
            named.append(number)
    return named


def warn_of(source: object, doubts: Iterable[Phrase]) -> None:
    """Warn of each doubt about a file."""
    for doubt in doubts:
        warn(Phrase("{source}: {doubt}", source=source, doubt=doubt))


def account_for(
    table: Table, used: Collection[int], unused: Sequence[int] = (), *, overrule: bool = False
) -> list[Phrase]:
    """Refuse what could change the columns that are `used`, and return warnings of the rest.

    `unused` are the columns that the reader did not understand. With `overrule` the user vouches
    for the headings and titles.
    """
    if not overrule:
        _refuse_multipliers(table, used)
        _refuse_other_meanings(table, used)
    warnings = []
    if unused:
        names = first_few([table.headings[index] or str(index + 1) for index in unused], 10)
        warnings.append(Phrase("these columns are not used: {names}.", names=names))
    if lines := sorted([*_lines_left_out(table.body), *table.side_notes]):
        warnings.append(
            Phrase("figures on these lines are not used: {lines}.", lines=first_few(lines))
        )
    return warnings
