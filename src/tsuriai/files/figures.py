"""The figures in a title or a heading: those that act on the values, describe them, or neither."""

import re
from collections.abc import Iterator

from ..base.units import NUMBER
from .headings import UNIT_LABEL, is_unit
from .titles import ABOUT_SAMPLES, says_thinned

_POWER = r"(?:10+(?![\d.])|0\.0*1(?!\d)|1 ?/ ?10+(?!\d)|1(?:\.0*)?[eE][-+]?\d+)"
_UNIT = r" ?(?:gal|ガル|m?g|[cm]?m|[kM]?N|t(?:on)?f?|kgf?|rad)(?![a-z])"
# A multiplier in signs, as a title may hold it beside dates, sizes and names.
IN_SIGNS = (
    r"(?<![\d ])(?<!\dm)(?<!\dmm) ?[×✕÷] ?[\d.(][\d.^*/()eE+-]*",  # but not 600×600
    rf"(?:(?<![a-zA-Z\d])[xX]|(?<![*\d])\*|(?<![\d. ]) ?/) ?{_POWER}(?![\d/])",
    r"10 ?(?:\^|\*\*) ?[({]?[-+]?\d+",
    rf"[(\[] ?(?:10-\d|1 ?/ ?10+|0\.0*1|1?[eE][-+]?\d\d?)(?:{_UNIT}[^()\[\]]*)? ?[)\]]",
    rf"(?i:{UNIT_LABEL}(?: of| in|は)?\W*(?:\d[\d./e-]*|[百千万]){_UNIT})",
    rf"(?i:{_POWER}{_UNIT}\S{{0,4}} ?(?:{UNIT_LABEL}|/ ?(?:count|digit|lsb)))",
    r"(?i:\b1 ?(?:count|digit|lsb) ?=|\b(?:tenths|hundredths|thousand(?:th)?s) of|\bin 1/10+)",
    r"(?<![\d.、])(?<!強度の)(?<!変位の)(?:[\d.]+|[十百千]) ?(?:倍|times)",
    r"(?:\d+|[十百千])分の[1一]",
    r"(?:(?<![\w.*])(?<![\d.] )(?<!m )[x*] ?\d*\.\d+|(?<=[a-z]{3} )x ?\d+)(?![\w.]| ?[a-z×*])",
)
# In a heading, any figure beside a sign of arithmetic is one, and so is a power of ten.
IN_A_HEADING = (
    r"[\d.]+ ?[×*](?!\d)|(?<![*\d])(?:\*|\bx |/(?=[\d.]+ ?[(\[]))\d+(?:\.\d+|\b(?<!\*\d))",
    r"[x·・]10+|10+x\b|[\d.]+ ?%|(?<![\w.])(?:0\.0*1|10-\d|1000+|[eE][-+]\d+)(?![\w.])",
)
_FACTOR = (
    r"(?<!full.)scal(?:e|ing)(?:.?factor|(?!\W*1[/:][2-9]\b))"  # but not a specimen's scale, 1/3
    r"|(?:multipl(?:y|ied)|divided?|scaled|normali[sz]ed)[a-z ]*? by|multiplier|amplification"
    r"|(?:calibration|conversion|cal\.?)(?:.?(?:factor|constant|coeff\w*))?|gain|sensitivity|lsb"
    r"|(?<![a-z] )(?:factor|coeff\w*|sf)|(?:換算|変換|[校較補]正|(?<![一-龥ァ-ー]))係数|乗数"
    r"|(?<!変形)倍率|[校較]正値|感度|(?<!フル)スケール(?:ファクター?)?|ゲイン|極性|polarity"
    r"|(?<!\w )exponent|faktor|facteur|fattore|échelle|escala|因子|因数|系数|배율"
)
IN_WORDS = (
    rf"(?i:(?:(?<![a-z])|(?=faktor))(?<!soil )(?<!site )(?:{_FACTOR})"
    r" ?(?:[(\[][^)\]]*[)\]]|is|of)?[\s:=,;\"は]*"
    rf"{NUMBER}(?:/\d+)?)",
    r"(?i:(?:multipl(?:y|ied)|divided?)[a-z ]*? by (?:a |one )?(?:two|ten|hundred|thousand)\b)",
    r"(?i:(?:scaled|reduced|amplified) to [\d.]+ ?%|(?:振幅|amplitudes?)\W{0,3}\d{2,} ?%)",
    rf"(?im:(?:\bin |値は|^\W*)(?:0\.0*1|1/10+){_UNIT}\S{{0,4}}[\s,;.]*$)",
    rf"(?i:(?:{NUMBER})?{_UNIT}\S{{0,4}} ?/ ?(?:count|digit|lsb)(?:\W*{NUMBER})?)",
    rf"(?i:{UNIT_LABEL}\W*[a-z/\d^]+ e[-+]\d+)",
)
_OFFSET = (
    r"(?i:(?<![a-z])(?<!time )(?<!utc )(?:offset|bias|zero.?(?:point|level|shift))"
    r"(?: (?:value|correction))?|オフセット値?|(?:ゼロ|零)点(?:補正)?値?"
    r"|base.?line(?= ?[:=])|基線値)"
    rf" ?(?:[(\[][^)\]]*[)\]])?[ \t:=,;\"は]*{NUMBER}(?![\w.:]| ?(?:s|sec)\b)"
)
_TIMES_ONE = re.compile(r"[^\d.]*(?<!-)1(\.0*)?(e\+?0+)? ?倍?", re.IGNORECASE)

_DATE_OR_NAME = re.compile(
    r"\d+(?:[-/:.]\d+){2,}|\d+:\d+|[\d.]+[cm]*(?:[×x][\d.]+)+|(?<![\d.])[a-zA-Z#]+[-_.]?\d[\w.-]*",
    re.A,
)
_OF_TIME = re.compile(r"(?i)k?hz|m?s(ec\w*)?\b|秒")  # for which `titles` answers
_LABELLED = re.compile(rf"(\D*?)({NUMBER}(?:/\d+)?)(?= ?([^\s\d,;)]*))")
_DESCRIBES = re.compile(
    rf"(?i){ABOUT_SAMPLES}|(?<![a-z])(min|mean|rms|pg[vd]|date|time(?!.?scal)|year|utc|gmt|dur"
    r"|station|site|event|record|ch(an\w*)?\b|comp|dir|azim|lat|lon|elev|depth|dist|magn|no\b|id\b"
    r"|m[jlsw]?[ =:]+\t|number|ver|rev|case|level|table|fig|deg|km|stor(ey|ie)s)"
    r"|最小|平均|日|年|時刻|継続|観測|地点|成分|方[向位]|[緯経震]度|[北南]緯|[東西]経|標高|深さ|距離"
    r"|マグニチュード|番号|[階層]数|ケース|レベル|[表図版°]"
)


def without_multiplier(name: str) -> str:
    """Return a column's name as it would be known without a multiplier, which is refused later."""
    return re.sub("|".join(IN_SIGNS), "", name)


def _found(forms: tuple[str, ...], text: str) -> Iterator[str]:
    if re.search(r"\d|[十百千万]|s of| by ", text):
        for words in re.findall("|".join(forms), text):
            yield " ".join(words.split()).removesuffix("()")


def correction_in(text: str, forms: tuple[str, ...]) -> str | None:
    """Return what states a multiplier other than 1 or an offset other than 0, in these forms."""
    for words in _found(forms, text):
        if not _TIMES_ONE.fullmatch(words):
            return f"a multiplier ({words})"
    for words in _found((_OFFSET,), text):
        if re.search("[1-9]", words):
            return f"an offset ({words})"
    return None


def holds_a_quantity(title: str) -> bool:
    """Return whether a title gives a figure that is no date, name, time or the like.

    A whole number in prose is taken for a part of a name, and 0 and 1 change nothing.
    """
    found = _LABELLED.findall(_DATE_OR_NAME.sub(" ", title[:500]))
    label = ""
    for before, figure, after in found:
        if re.search(r"[^\W\d]", before):  # and if not, a list of figures goes on
            label = re.split(r"[,;、] ?(?=[^\W\d])", before)[-1]
        is_set = re.search(r"[:=]\W*$", before) or (len(found) == 1 and before[-1:] in ",;\t")
        is_quantity = is_set or is_unit(after) or not re.fullmatch(r"-?\d+\.?", figure)
        is_harmless = re.fullmatch(r"[01](\.0*)?", figure) or _OF_TIME.match(after)
        if label and is_quantity and not (is_harmless or _DESCRIBES.search(f"{label}\t{after}")):
            return not says_thinned([title])
    return False
