"""Units. Everything inside the program is in kN, m, t and s."""

import math
import re
import unicodedata
from functools import lru_cache
from numbers import Real

from .errors import InputError
from .phrases import first_few

G = 9.80665

_LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
_FORCE = {"kN": 1.0, "N": 0.001, "MN": 1000.0, "tf": G, "kgf": G / 1000}
_FORCE |= {"kip": 0.45359237 * G, "lbf": 0.45359237 * G / 1000}
_METRIC = {name: _LENGTH[name] for name in ("m", "cm", "mm")}
_STIFFNESS = {f"{f}/{n}": _FORCE[f] / _LENGTH[n] for f in _FORCE for n in _LENGTH}


def _compound(spelling: str, power: int) -> dict[str, float]:
    """Return the units that are a force times a power of a length."""
    return {
        spelling.format(force=force, length=length): _FORCE[force] * _METRIC[length] ** power
        for force in _FORCE
        for length in _METRIC
    }


UNITS = {
    "length": _LENGTH,
    "force": _FORCE,
    "mass": {"t": 1.0, "kg": 0.001} | {n.replace("/", "·s2/"): k for n, k in _STIFFNESS.items()},
    "time": {"s": 1.0, "ms": 0.001},
    "velocity": {"kine": 0.01} | {f"{name}/s": size for name, size in _LENGTH.items()},
    "acceleration": {"gal": 0.01, "g": G, "mg": G / 1000}
    | {f"{name}/s2": size for name, size in _LENGTH.items()},
    "stiffness": _STIFFNESS,
    "moment": {f"{f}{n}": _FORCE[f] * _METRIC[n] for f in _FORCE for n in _METRIC},
    "angle": {"rad": 1.0, "mrad": 0.001, "%": 0.01},
    "area": {f"{name}2": size**2 for name, size in _METRIC.items()},
    "section modulus": {f"{name}3": size**3 for name, size in _METRIC.items()},
    "inertia": {f"{name}4": size**4 for name, size in _METRIC.items()},
    "line load": _compound("{force}/{length}", -1),
    "dashpot": _compound("{force}s/{length}", -1),
    "bending stiffness": _compound("{force}{length}2", 2),
    "rotational stiffness": _compound("{force}{length}/rad", 1),
    "rotational dashpot": _compound("{force}{length}s/rad", 1),
    "stress": {"MPa": 1000.0, "N/mm2": 1000.0, "kN/m2": 1.0, "kgf/cm2": 10 * G},
}

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SPELLINGS = (
    (r"[\s^*·・⋅]", ""),
    (r"(?i)seconds?|secs?|秒", "s"),
    (r"(?i)^(milli|ミリ)s", "ms"),
    (r"(?i)^kips", "kip"),
    (r"(?i)(?<=[a-z])[.-](?=s2/)", ""),
    (r"(?i)^(\w+)/\((\w+)/s2\)$", r"\1s2/\2"),  # a mass, as force over acceleration
    (r"(?i)^(\w+)/gal$", r"\1s2/cm"),
    (r"(?i)/s/s$|/ss$|\.?s-2$", "/s2"),
    (r"(?i)^(gals|ガル)$", "gal"),
    ("カイン", "kine"),
    ("(?i)^(radians?|rad\\.|ラジアン)$", "rad"),
    ("(?i)^[x×]?(10-3|1/1000|0\\.001)rad\\.?$", "mrad"),
    ("(?i)^([x×]?(10-2|1/100|0\\.01)|%)rad\\.?$", "%"),
    ("(?i)^ton-?f", "tf"),
    ("(?i)^(ton|tonne)$", "t"),
)


def plain(text: str) -> str:
    """Return `text` with full-width characters, superscripts and minus signs in ASCII."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")


def _respelled(unit: str) -> str:
    """Return a unit as the table of units spells it, but for its case."""
    spelled = plain(unit)
    for pattern, replacement in _SPELLINGS:
        spelled = re.sub(pattern, replacement, spelled)
    return spelled


@lru_cache(maxsize=1024)
def unit_size(unit: str, kind: str) -> float | None:
    """Return the size of a unit of this kind, in any of its usual spellings, or None."""
    spelled = _respelled(unit)
    for name, size in UNITS[kind].items():
        # Case is free, except where it tells mega from milli.
        if spelled.lower() == name.lower().replace("·", "") and not (
            name[:2] == "MN" and spelled[0] == "m"
        ):
            return size
    return None


def known_unit(unit: str, kind: str) -> float:
    """Return the size of a unit that must be of this kind."""
    size = unit_size(unit, kind)
    if size is None:
        names = first_few(list(UNITS[kind]), 8)
        raise InputError(f"{unit!r} is no unit of {kind}; use one of {names}.")
    return size


def is_bare(value: object) -> bool:
    """Return whether `value` is a number with no unit."""
    return not isinstance(value, str) or bool(re.fullmatch(NUMBER, plain(value).strip()))


def quantity(value: object, kind: str | None = None) -> float:
    """Return a bare number as it is, and a string such as "8.85 mm" in kN, m, t and s."""
    match = (
        re.fullmatch(rf"({NUMBER})\s*(.*)", plain(value).strip())
        if isinstance(value, str)
        else None
    )
    if match and match[2].startswith(","):
        raise InputError(f"{value!r} has a comma; write a decimal point and no thousands mark.")
    if match and (kind or not match[2]):
        result = float(match[1]) * (known_unit(match[2], kind) if kind and match[2] else 1)
    elif isinstance(value, Real) and not isinstance(value, bool):
        result = float(value) if not isinstance(value, int) or abs(value) < 10**308 else math.inf
    else:
        example = f', or one with a unit such as "5 {next(iter(UNITS[kind]))}"' if kind else ""
        raise InputError(f"expected a number{example}, but found {value!r}.")
    if not math.isfinite(result):
        raise InputError(f"expected a finite number, but found {value!r}.")
    return result


def drift_angle(value: object) -> float | None:
    """Return the angle that "1/200", "0.005 rad" or "0.5 %" stands for, or else None."""
    if not isinstance(value, str):
        return None
    if (match := re.fullmatch(rf"({NUMBER})\s*(.+)", plain(value).strip())) and (
        size := unit_size(match[2], "angle")
    ):
        return float(match[1]) * size
    match = re.fullmatch(rf"({NUMBER})\s*/\s*({NUMBER})\s*(?:rad)?", plain(value).strip())
    if match and float(match[2]) == 0:
        raise InputError(f"the drift angle {value!r} divides by zero.")
    return float(match[1]) / float(match[2]) if match else None


def drift(value: object, height: float) -> float:
    """Return a drift in m from a length, or from an angle over `height`."""
    angle = drift_angle(value)
    return quantity(value, "length") if angle is None else angle * height


def drift_size(unit: str, height: float | None) -> float:
    """Return the drift in m that one `unit` stands for: a length, or an angle over `height` (m)."""
    angle = unit_size(unit, "angle")
    if angle is None:
        return known_unit(unit, "length")
    if height is None:
        raise InputError(f"a drift in {unit} needs the height; give the drift in mm or m.")
    return angle * height


def _viscous_unit(unit: str) -> tuple[float, float, str]:
    """Return the force (kN), the velocity (m/s) and the power, as written, of a viscous unit."""
    spelled = re.sub(r"(?<=[a-zA-Z])[.-](?=[s(])|[{}]", "", _respelled(unit))
    power = rf"\(?({NUMBER}|[aα]|alpha)?\)?"
    forms = (
        rf"(?P<force>\w+)\(s/(?P<length>\w+)\){power}",  # kN·(s/mm)^0.3
        rf"(?P<force>\w+)/\((?P<velocity>\w+/s|kine)\){power}",  # kN/(m/s)^0.3
        rf"(?P<force>\w+)/(?P<velocity>\w+/s|kine){power}",  # kN/kine
        r"(?P<force>\w+?)s(?P<same>[\d.]*)/(?P<length>[a-z]+)(?P=same)",  # kN·s/mm
    )
    for form in forms:
        if match := re.fullmatch(form, spelled, re.IGNORECASE):
            parts = match.groupdict()
            force = unit_size(parts["force"], "force")
            velocity = unit_size(parts.get("velocity") or f"{parts['length']}/s", "velocity")
            if force and velocity:
                return force, velocity, parts.get("same", match[3]) or ""
    raise InputError(
        f"{unit!r} is no unit of a viscous coefficient; use one such as kN·s/m, kN·s/mm or "
        "kN/kine, or with an exponent kN·(s/mm)^0.3."
    )


def _number_and_unit(value: object) -> tuple[str, str] | None:
    """Split a string such as "25 kN·s/mm". Anything without a unit gives None."""
    match = (
        None if is_bare(value) else re.fullmatch(rf"({NUMBER})\s*(.+)", plain(str(value)).strip())
    )
    return (match[1], match[2]) if match and not match[2].startswith(",") else None


def viscous_exponent(value: object) -> float | None:
    """Return the exponent that a coefficient's unit states, as in "90 kN·(s/mm)^0.3", or None."""
    parts = _number_and_unit(value)
    power = _viscous_unit(parts[1])[2] if parts else ""
    return float(power) if re.fullmatch(NUMBER, power) else None


def viscous_coefficient(value: object, exponent: float = 1.0) -> float:
    """Return C of the law F = C·v^α in kN/(m/s)^α, where α is `exponent`.

    A bare number is in that unit already. A unit's own power must be α, or the letter α. A unit
    with no power serves for α = 1, and for any α if it is in m/s, where the power changes nothing.
    """
    parts = _number_and_unit(value)
    if parts is None:
        return quantity(value)
    force, velocity, power = _viscous_unit(parts[1])
    stated = viscous_exponent(value)
    if stated is not None and not math.isclose(stated, exponent):
        raise InputError(
            f"the unit of {value!r} has the power {stated:g}, but the exponent is {exponent:g}; "
            "make them agree."
        )
    if not power and exponent != 1 and velocity != 1:
        raise InputError(
            f"{value!r} has the unit of a linear damper, but the exponent is {exponent:g}; write "
            f"the power in the unit, as in kN·(s/mm)^{exponent:g}."
        )
    return quantity(quantity(parts[0]) * force / velocity**exponent)
