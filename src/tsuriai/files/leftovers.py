"""The one rule for what a table holds beyond what is read of it.

A column, row or heading that holds figures and is not understood is named in a warning, and is
refused if it could change the result. Every reader of tables ends by calling `account_for`.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import filterfalse

from ..base.errors import InputError, warn
from ..base.phrases import Phrase, first_few
from .body import Body, is_summary, is_total
from .figures import IN_A_HEADING, IN_SIGNS, IN_WORDS, correction_in, holds_a_quantity
from .headings import is_unit, split_heading
from .table import Table

# Words by which a column holds something other than each row's own value.
_NOT_ITS_OWN = re.compile(
    r"(?i)累計|累積(?!塑性)|積算|合計|総和|支持重量|増分(?!解析)|[Σ∑]|[当あ]た?り|地上高|絶対変位"
    r"|cumul(?!ative plastic)|accumul|\b(cum|sum|tot)\b|increments?\b"
)
_SUMS = re.compile(
    r"(?i)累計|累積(値|重量|質量)|cumulative( (weight|mass|height|value)|\W*$)|running (total|sum)"
    r"|(上[階層]?から|より上|[該の][階層]以上)の?(合計|総?和|総重量)|重量は(支持|Σ)|階高はGLから"
    r"|(耐力|剛性)は(1.{1,2}[当あ]た?り|片側)"
    r"|(weights|masses) (are )?summed|strengths? (is |are )?per (frame|damper|brace)"
)
_TIMES = re.compile(
    r"(?i)[本基台個]数|構面数|倍率|(割増し?|低減|補正|換算)(係数|率)|count|quantity|qty|multiplier"
    r"|(scale.?)?factor|(number|no\.?) of (frames|dampers|braces|units)"
)
_RENAMED = re.compile(r"(.+?)(?:\.\d+|_duplicated_\d+|(?<=[)\]])_?\d+)")
_MARKED = re.compile(r"[\" ]*[-\d.]*[※注*†](?!\*)")
_FIGURE = re.compile(r"[\W注第]*(\d\) )?-?\d[\d.,eE+-]* ?\S{0,2}")


def _refuse_corrections(table: Table, used: Collection[int]) -> None:
    notes = "\n".join([*table.notes, *table.side_notes.values()])[:20_000]
    texts = [
        ("a title or a note", notes, (*IN_SIGNS, *IN_WORDS)),
        ("a line above the values", "\n".join(table.body.above)[-20_000:], IN_WORDS),
    ]
    for index in used:
        heading = f"{table.groups[index]} {table.headings[index]}".strip()
        unit = split_heading(table.headings[index]).unit
        # A unit such as ×10^-3 rad is understood, multiplier and all.
        text = "".join(heading.rsplit(unit, 1)) if is_unit(unit) else heading
        texts.append((f"the heading {heading!r}", text, (*IN_SIGNS, *IN_A_HEADING)))
    for place, text, forms in texts:
        if words := correction_in(text, forms):
            raise InputError(
                f"{place} states {words}, which may or may not be in the values already; make "
                "them plain values of their unit, and remove it."
            )


def _refuse_factors(table: Table, unused: Sequence[int]) -> None:
    """Refuse a column of counts or factors, by which the others may have to be multiplied."""
    for index in unused:
        cells = {row[index] for row in table.cells} or set(table.column(index))
        if _TIMES.fullmatch(table.headings[index]) and cells - {"", "1", "1.0", 1}:
            raise InputError(
                "the other columns may or may not include this factor; multiply them by it if "
                "they do not, and remove the column.",
                f"column {table.headings[index]}",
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
        _refuse_corrections(table, used)
        _refuse_factors(table, unused)
        _refuse_other_meanings(table, used)
    warnings = []
    if unused:
        names = first_few([table.headings[index] or str(index + 1) for index in unused], 10)
        warnings.append(Phrase("these columns are not used: {names}.", names=names))
    if lines := sorted([*_lines_left_out(table.body), *table.side_notes]):
        warnings.append(
            Phrase("figures on these lines are not used: {lines}.", lines=first_few(lines))
        )
    named = {table.body.aside.get(line) for line in lines}
    titles = [line.strip(" \t,;") for line in table.notes if not (line in named or is_total(line))]
    unread = [repr(title[:60]) for title in dict.fromkeys(titles) if holds_a_quantity(title)]
    if unread and not overrule:
        template = "figures in these titles or notes are not used: {titles}."
        warnings.append(Phrase(template, titles=first_few(unread)))
    return warnings
