"""What engineers call the columns of storey and pushover tables, in Japanese and in English."""

import re

from ..base.units import unit_size
from .headings import as_force, split_heading

# For each key: the kind of its unit, and its other names, in small letters and without spaces.
_COLUMNS: dict[str, tuple[str | None, str]] = {
    "storey": (None, "story|floor|(storey|story|floor)(no|number)|階|層|階層|[階層](数|名|番号)"),
    "name": (None, "(storey|story|floor)name|[階層]?名称|名前"),
    "step": (None, "(load)?step(no)?|(解析|荷重)?ステップ(数|番号|no)?"),
    "mass": ("mass", "(storey|story|floor)mass|(各?[階層]|床|質点)?質量"),
    "weight": (
        "force",
        "(storey|story|floor|seismic)weight|(地震[用時]|建物|各?[階層]|床|質点)*重量",
    ),
    "height": ("length", "(storey|story)height|(構造)?階高さ?|層高さ?|高さ"),
    "bending_stiffness": ("bending stiffness", "flexural(stiffness|rigidity)|(等価|層)*曲げ剛性"),
    "eccentricity": (None, "偏心率"),
    "is_cycles": (None, ""),
    "isolation": (None, "免震層?"),
    "rule": (
        None,
        "hysteresis(rule|model)?|(復元力|履歴)(特性)?(モデル|則|ルール|タイプ)?|スケルトン(カーブ)?",
    ),
    "stiffness": ("stiffness", "initialstiffness|(初期|弾性|水平|層|せん断|[1一]次|内部)*剛性"),
    "yield_force": (
        "force",
        "yield(shear|strength)|[qfp]y|層?降伏[時点]?(層?せん断)?(耐力|力|荷重|強度)|保有水平耐力|耐力"
        "|第?[2二]折れ?点(層?せん断)?(耐力|力|荷重|強度)",
    ),
    "yield_drift": (
        "length",
        "yield(disp|displacement|deformation)|[δd]y|(層?降伏[時点]?|第?[2二]折れ?点)(層間)?変[位形]量?",
    ),
    "crack_force": (
        "force",
        "crack(ing)?(force|shear|strength)|qc|(ひび|ヒビ)割れ?[時点]?(層?せん断)?(耐力|力|荷重|強度)",
    ),
    "crack_drift": (
        "length",
        "crack(ing)?(drift|displacement)|δc|(ひび|ヒビ)割れ?[時点]?(層間)?変[位形]量?",
    ),
    # The first corner is the crack point if there is a second, and else the yield point.
    "corner_force": ("force", "第?[1一]折れ?点(層?せん断)?(耐力|力|荷重|強度)"),
    "corner_drift": ("length", "第?[1一]折れ?点(層間)?変[位形]量?"),
    "post_yield": (None, "postyield(stiffness)?ratio|(降伏後|[2二]次)(剛性|勾配)(比|低下率)"),
    "limit_drift": ("length", "(安全)?限界(層間)?変[位形]量?"),
    "limit_eta": (None, "(保有|限界)累積塑性変形倍率|限界η"),
    "limit_exponent": (None, ""),
    "unloading_exponent": (None, "除荷時?剛性低下(指数|係数)"),
    "slip_exponent": (None, "スリップ(剛性低下)?指数"),
    "support_stiffness": ("stiffness", "(支持|取り?付け?)(部材?|材|ばね)?剛性"),
    "fatigue_drift": ("length", "疲労振幅"),
    "fatigue_cycles": (None, "疲労回数"),
    "fatigue_exponent": (None, "疲労指数"),
    "coefficient": ("viscous coefficient", "dampingcoefficient|([1一]次)?減衰係数"),
    "exponent": (None, "速度指数"),
    "relief_force": ("force", "リリーフ(荷重|力|減衰力)"),
    "post_relief": (None, "(リリーフ後|[2二]次)?減衰係数比"),
    "drift": ("length", "(inter)?(storey|story)(drift|displacement)|層間変[位形]量?|層変形"),
    "shear": ("force", "(storey|story)?shear(force)?|(負担)?層?せん断力"),
    "beam_ductility": (None, "梁(端部?)?(最大)?塑性率"),
    "column_ductility": (None, "柱(脚部?)?(最大)?塑性率"),
}
KEYS = tuple(_COLUMNS)

# A symbol or a vague word names a column only beside a unit of the right kind: h may be a height
# or a damping ratio.
_SYMBOLS = (
    ("wi?", "force", "weight"),
    ("mi?", "mass", "mass"),
    ("hi?", "length", "height"),
    ("ei", "bending stiffness", "bending_stiffness"),
    ("k[01ie]?", "stiffness", "stiffness"),
    ("δi?|(水平)?変[位形]量?|displacement", "length", "drift"),
    ("[rθ]i?", "angle", "drift"),
    ("qi?|(水平)?荷重|水平力", "force", "shear"),
    ("qd", "force", "damper_shear"),
    ("qf", "force", "frame_shear"),
    ("qf_?[uy]_?i?|qy_?i", "force", "frame_yield_force"),
    ("[δd]f_?[uy]_?i?|δy_?i", "length", "frame_yield_drift"),
    ("qd_?[uy]_?i?", "force", "damper_yield_force"),
    ("[δd]d_?[uy]_?i?", "length", "damper_yield_drift"),
)
# Names that other columns bear too, such as the height above the ground, or the floor beside 層.
_LOOSE = "|".join(["高さ|保有水平耐力.*|耐力|階|floor", *(symbol for symbol, _, _ in _SYMBOLS)])

_PARTS = {
    "viscous": r"^viscous(_damper)?|^oil_damper|(オイル|粘性)_?ダンパー?|^粘性",
    "damper": r"^dampers?|(履歴型?|鋼材|制[振震])?_?ダンパー?(部分?)?|制[振震](部材|ブレース|装置)"
    r"|^brb|座屈拘束ブレース",
    "frame": r"^frame|主?架構|主?フレーム|骨組み?",
}
PARTS = tuple(_PARTS)
_OWN_KEYS = (
    "storey",
    "name",
    "step",
    "mass",
    "weight",
    "height",
    "bending_stiffness",
    "eccentricity",
    "is_cycles",
    "isolation",
)
_VISCOUS_KEYS = ("coefficient", "exponent", "relief_force", "post_relief")

_RULES = {
    "elastic": "弾性|線形|線形弾性",
    "bilinear": "(ノーマル|標準型?|normal)?(バイリニア|bi-?linear)ー?|完全弾塑性",
    "trilinear": "(ノーマル|標準型?|normal)?(トリリニア|tri-?linear)ー?",
    "takeda": "武田",
    "takeda-slip": "武田スリップ",
    "clough": "クラフ|剛性低下",
    "origin": "原点指向",
    "peak-oriented": "最大点指向",
    "slip": "スリップ",
}

_NOTES = (
    r"notes?|comments?|remarks?|memo|備考欄?|注記?|メモ|コメント|摘要|no|番号|#|index|unnamed:_0"
)
# Words over a group of columns that leave each column its meaning.
_PLAIN_GROUP = (
    r"諸元|データ|概要|条件|特性|骨格|スケルトン|モデル|ばね|方向|加力|各[階層]|地震|建物|質点|解析"
    r"|結果|応答|降伏|割れ|折れ?点|限界|疲労|data|propert|skeleton|spring|model|direction|building"
    r"|stor(e?y|ie)|floor|seismic|input|result|push|yield|crack|limit|fatigue|^\+?[xy]$|^\d+$"
)
_STOREY = r"(?:第|(?:storey|story)_?)?(\d+)_?(?:階|層(?![間せ剪])|f(?![a-z]))"


def _spelled(name: str) -> str:
    name = name.strip().lower().replace("剪断", "せん断").replace("の", "")
    return re.sub(r"[\s._・()\[\]-]+", "_", name).strip("_")


def is_note(name: str) -> bool:
    """Return whether a column holds remarks or row numbers."""
    return bool(re.fullmatch(_NOTES, _spelled(name)))


def is_loose(name: str) -> bool:
    """Return whether a name gives way to a more exact one for the same key."""
    return bool(re.fullmatch(_LOOSE, _spelled(name)))


def is_plain_group(group: str, heading: str) -> bool:
    """Return whether the words over a heading are understood: a part, a storey or a quantity."""
    word = _spelled(group)
    is_key = _known_as(word) or _known_as(word + _spelled(split_heading(heading).name))
    return bool(
        not word or is_key or _part_of(word)[0] or re.search(f"{_PLAIN_GROUP}|{_STOREY}", word)
    )


def may_be_a_floors(name: str) -> bool:
    """Return whether a name may mean a floor's displacement or load, and not the storey's own."""
    return bool(re.match("(水平)?(変[位形]|荷重)|水平力|displacement", _spelled(name)))


def _of_symbol(name: str, unit: str) -> tuple[str, bool] | None:
    for symbol, kind, key in _SYMBOLS:
        if re.fullmatch(symbol, name) and unit_size(
            unit if kind == "mass" else as_force(unit), kind
        ):
            return key, kind == "angle"
    return None


def _known_as(name: str) -> tuple[str, bool] | None:
    """Return the key for a name, and whether the name is that of a drift angle."""
    # As in 降伏耐力 Qy, but not 重量 ΣW.
    symbol = r"(?<=[ぁ-龥])(?<!限界)_?(?![σ∑])([a-zα-ω]{1,3}\d?|[qδ][fd]ui)$"
    word = re.sub(symbol, "", name).replace("_", "")
    length = re.sub(r"(?<=変[位形])角$|(?<=drift)(angle|ratio)$", "", word)
    for key, (_, others) in _COLUMNS.items():
        if length == key.replace("_", "") or (length and re.fullmatch(others, length)):
            return key, length != word
    return ("drift", True) if word == "変形角" else None


def _without(pattern: str, name: str) -> tuple[str, re.Match[str] | None]:
    match = re.search(pattern, name)
    return (name.replace(match[0], "", 1).strip("_") if match else name), match


def _part_of(name: str) -> tuple[str, str]:
    """Return the part of a storey that a name speaks of (frame, damper2, or ""), and the rest."""
    for part, pattern in _PARTS.items():
        rest, match = _without(rf"(?:{pattern})(?:_?(?P<number>[1-9])(?![次\d]))?", name)
        if match:
            return part + (match["number"] or "").strip("1"), rest
    return "", name


def key_of(name: str, group: str = "", unit: str = "") -> tuple[str, bool]:
    """Return a heading's key, such as damper_yield_force or drift_3, and whether it is an angle.

    A name that is not known comes back in small letters, joined by underscores.
    """
    name, group = _spelled(name), _spelled(group)
    if re.fullmatch(rf"{_STOREY}|\d+", name):  # the quantity above, and the storeys under it
        name, group = group, f"{name}f" if name.isdecimal() else name
    name, storey = _without(_STOREY, name)
    storey = storey or re.search(_STOREY, group)
    part, rest = _part_of(name)
    if not (_known_as(rest) or storey):
        stem, number = _without(r"_?(\d+)$", rest)
        is_of_a_storey = _known_as(stem) or (stem != "k" and _of_symbol(stem, unit))  # not K1, K2
        rest, storey = (stem, number) if is_of_a_storey else (rest, None)
    # A heading may be split over two rows, as 降伏点 over 変位, or 重量 over its symbol W.
    known = _known_as(group + rest) if rest else None
    key, is_angle = known or _known_as(rest) or _of_symbol(rest, unit) or (rest, False)
    if key.startswith(("frame_", "damper_")):  # a symbol that names its part itself
        part, key = part or key.partition("_")[0], key.partition("_")[2]
    if key not in _OWN_KEYS:
        part = part or _part_of(group)[0]
    if key in _VISCOUS_KEYS and part in ("", "damper"):
        part = "viscous"
    return "_".join(filter(None, (part, key, storey and str(int(storey[1]))))), is_angle


def stem_of(key: str) -> str:
    """Return a key without its part and its storey: yield_force for damper_yield_force."""
    return re.sub(rf"^({'|'.join(PARTS)})\d?_|_\d+$", "", key)


def kind_of(key: str) -> str | None:
    """Return the kind of a column's unit, or None for text and pure numbers."""
    stem = stem_of(key)
    return "length" if "drift" in stem.split("_") else _COLUMNS.get(stem, (None, ""))[0]


def rule_name(cell: str) -> str:
    """Return the program's name for a hysteresis rule that a cell names in Japanese."""
    word = re.sub(r"[\s・]|(型|モデル)+$", "", cell.lower())
    return next((rule for rule, names in _RULES.items() if re.fullmatch(names, word)), cell)
