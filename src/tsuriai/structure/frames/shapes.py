"""H and box shapes (H 形鋼, 角形鋼管), with sharp corners and no fillets."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from ...base.errors import InputError
from ...base.units import plain

_KINDS: dict[str, Literal["H", "box"]] = {"h": "H", "bh": "H", "sh": "H"}
_KINDS |= dict.fromkeys(("box", "□", "b□", "☐", "口", "ロ"), "box")
_SIZE = r"\d+(?:\.\d*)?"
_SHAPE = re.compile(rf"({'|'.join(_KINDS)})[-‐―ー]?({_SIZE}(?:[x×*]{_SIZE})+)")


class Shape(NamedTuple):
    """Two flanges and the webs between them, in m. It bends in the direction of its depth."""

    kind: Literal["H", "box"]
    depth: float
    width: float
    webs: float  # their thicknesses together
    flange: float  # the thickness of one

    @property
    def web_depth(self) -> float:
        """The clear depth between the flanges in m."""
        return self.depth - 2 * self.flange

    @property
    def shear_area(self) -> float:
        """The area of the webs between the flanges in m²."""
        return self.webs * self.web_depth

    @property
    def area(self) -> float:
        """A in m²."""
        return 2 * self.width * self.flange + self.shear_area

    @property
    def inertia(self) -> float:
        """I in m⁴."""
        return (self.width * self.depth**3 - (self.width - self.webs) * self.web_depth**3) / 12

    @property
    def plastic_modulus(self) -> float:
        """Zp in m³."""
        return (self.width * self.depth**2 - (self.width - self.webs) * self.web_depth**2) / 4

    @property
    def width_ratio(self) -> float:
        """A box's D/t (幅厚比), by its longer side."""
        return max(self.depth, self.width) / self.flange


@lru_cache(maxsize=1024)
def parse_shape(text: str) -> Shape:
    """Return the shape that a list of sections names, such as "H-800x300x14x25", in mm."""
    match = _SHAPE.fullmatch(re.sub(r"\s", "", plain(text)).lower())
    kind = _KINDS[match[1]] if match else None
    sizes = [float(size) / 1000 for size in re.findall(_SIZE, match[2])] if match else []
    if kind == "H" and len(sizes) == 4:
        shape = Shape(kind, *sizes)
    elif kind == "box" and len(sizes) in (2, 3):
        shape = Shape(kind, sizes[0], sizes[-2], 2 * sizes[-1], sizes[-1])
    else:
        raise InputError(
            f'{text!r} is no shape. Write "H-800x300x14x25" (depth, width, web, flange) or '
            '"box-550x550x22" (depth, width, wall), in mm; or give inertia and plastic_moment.'
        )
    if not 0 < min(sizes) <= max(sizes) < 100:
        raise InputError(f"{text!r} cannot exist: each size must be above 0 and below 100 m.")
    if shape.web_depth <= 0 or shape.webs >= shape.width:
        order = "depth, width, web, flange" if kind == "H" else "depth, width, wall"
        raise InputError(
            f"{text!r} cannot exist: its plates are too thick for its outline. The order is "
            f"{order}."
        )
    return shape
