"""Units. Everything inside the program is in kN, m, t and s."""

import math
import re
import unicodedata
from numbers import Real

from .errors import InputError

G = 9.80665

_LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
_FORCE = {"kN": 1.0, "N": 0.001, "MN": 1000.0, "tf": G, "kgf": G / 1000}
_METRIC = {name: _LENGTH[name] for name in ("m", "cm", "mm")}

UNITS = {
    "length": _LENGTH,
    "force": _FORCE,
    "mass": {"t": 1.0, "kg": 0.001},
    "time": {"s": 1.0, "ms": 0.001},
    "velocity": {"kine": 0.01} | {f"{name}/s": size for name, size in _LENGTH.items()},
    "acceleration": {"gal": 0.01, "g": G, "mg": G / 1000}
    | {f"{name}/s2": size for name, size in _LENGTH.items()},
    "stiffness": {f"{f}/{n}": _FORCE[f] / _METRIC[n] for f in _FORCE for n in _METRIC},
    "moment": {f"{f}{n}": _FORCE[f] * _METRIC[n] for f in _FORCE for n in _METRIC},
    "area": {f"{name}2": size**2 for name, size in _METRIC.items()},
    "section modulus": {f"{name}3": size**3 for name, size in _METRIC.items()},
    "stress": {"MPa": 1000.0, "N/mm2": 1000.0, "kN/m2": 1.0, "kgf/cm2": 10 * G},
}

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SPELLINGS = (
    (r"[\s^*·・⋅]", ""),
    (r"(?i)seconds?|secs?|秒", "s"),
    (r"(?i)/s/s$|/ss$|\.?s-2$", "/s2"),
    (r"(?i)^(gals|ガル)$", "gal"),
    ("カイン", "kine"),
    ("(?i)^tonf$", "tf"),
    ("(?i)^(ton|tonne)$", "t"),
)


def plain(text: str) -> str:
    """Return `text` with full-width characters, superscripts and minus signs in ASCII."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")


def unit_size(unit: str, kind: str) -> float | None:
    """Return the size of a unit of this kind, in any of its usual spellings, or None."""
    spelled = plain(unit)
    for pattern, replacement in _SPELLINGS:
        spelled = re.sub(pattern, replacement, spelled)
    for name, size in UNITS[kind].items():
        # Case is free, except where it tells mega from milli.
        if spelled.lower() == name.lower() and not (name[:2] == "MN" and spelled[0] == "m"):
            return size
    return None


def known_unit(unit: str, kind: str) -> float:
    """Return the size of a unit that must be of this kind."""
    size = unit_size(unit, kind)
    if size is None:
        raise InputError(f"{unit!r} is no unit of {kind}; use one of {', '.join(UNITS[kind])}.")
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
    """Return the angle that "1/200" or "0.005 rad" stands for, or None for anything else."""
    if not isinstance(value, str):
        return None
    match = re.fullmatch(rf"({NUMBER})\s*(?:/\s*({NUMBER})\s*(?:rad)?|rad)", plain(value).strip())
    if match and float(match[2] or 1) == 0:
        raise InputError(f"the drift angle {value!r} divides by zero.")
    return float(match[1]) / float(match[2] or 1) if match else None


def drift(value: object, height: float) -> float:
    """Return a drift in m from a length, or from an angle over `height`."""
    angle = drift_angle(value)
    return quantity(value, "length") if angle is None else angle * height
