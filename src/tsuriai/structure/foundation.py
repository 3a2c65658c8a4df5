"""The soil under a building, and what it and the storeys' bending add to the drifts."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from ..base.errors import InputError
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.schema import Checked, Quantity, Stiffness, keywords, measured
from .arrays import sum_above
from .roles import stiffness_of
from .storey import Storey


class Foundation(Checked):
    """A foundation on sway and rocking springs (スウェイ・ロッキング), the [foundation] table.

    A spring that is left out is rigid.

    Parameters
    ----------
    mass : float or str, optional
        The foundation's mass in t, which a sway spring needs.
    sway_stiffness : float or str, optional
        The soil's horizontal spring in kN/m.
    sway_coefficient : float or str, default 0
        The dashpot beside it in kN·s/m.
    rocking_stiffness : float or str, optional
        The soil's rotational spring in kN·m/rad.
    rocking_coefficient : float or str, default 0
        The dashpot beside it in kN·m·s/rad.
    """

    mass: Annotated[float, Field(gt=0), measured("mass")] | None = None
    sway_stiffness: Stiffness | None = None
    sway_coefficient: Annotated[float, Field(ge=0), measured("dashpot")] = 0.0
    rocking_stiffness: Annotated[float, Field(gt=0), measured("rotational stiffness")] | None = None
    rocking_coefficient: Annotated[float, Field(ge=0), measured("rotational dashpot")] = 0.0

    @keywords
    def __init__(
        self,
        *,
        mass: Quantity | None = None,
        sway_stiffness: Quantity | None = None,
        sway_coefficient: Quantity = 0.0,
        rocking_stiffness: Quantity | None = None,
        rocking_coefficient: Quantity = 0.0,
    ) -> None: ...

    @model_validator(mode="after")
    def _check(self) -> Self:
        for motion in ("sway", "rocking"):
            if getattr(self, f"{motion}_coefficient") and not getattr(self, f"{motion}_stiffness"):
                raise InputError(
                    f"{motion}_coefficient needs {motion}_stiffness, without which the soil is "
                    "rigid; add it, or remove the coefficient."
                )
        if self.sway_stiffness and not self.mass:
            raise InputError("mass is missing; a foundation that sways needs it.")
        return self


def bending_flexibility(storeys: Sequence[Storey], rocking_stiffness: float | None) -> FloatArray:
    """Return the drift in m that bending and rocking give each storey, for 1 kN of each shear."""
    height = np.array([storey.height for storey in storeys])
    turn = np.array([s.height / (s.bending_stiffness or np.inf) for s in storeys])  # per moment
    # A storey's drift turns with all the springs below it, and with half of its own.
    below = np.cumsum(turn) - turn + 1 / (rocking_stiffness or np.inf)
    lower = np.minimum.outer(np.arange(len(height)), np.arange(len(height)))
    return np.outer(height, height) * ((below + turn / 2)[lower] - np.diag(turn / 4))


def bending_doubts(storeys: Sequence[Storey], soil: Foundation, where: str) -> Iterator[Phrase]:
    """Yield a doubt for each of bending, rocking and sway that is all of the motion, or none."""
    mass = np.array([storey.mass for storey in storeys])
    shear = sum_above(mass)
    own = sum(q / stiffness_of(s) for q, s in zip(shear, storeys, strict=True) if not s.isolation)
    bending = (bending_flexibility(storeys, None) @ shear).sum()
    heights = np.array([storey.height for storey in storeys])
    parts = {
        "bending_stiffness": (bending, "kN·m²"),
        "rocking_stiffness": (
            heights.sum() * (heights @ shear) / (soil.rocking_stiffness or np.inf),
            "kN·m/rad",
        ),
        "sway_stiffness": (shear[0] / (soil.sway_stiffness or np.inf), "kN/m"),
    }
    for key, (part, unit) in parts.items():
        if part and own and not 1e-4 < part / own < 20:
            yield Phrase(
                "{where}: {key} moves the roof {ratio:.2g} times as far as the storeys' shear "
                "does, which is implausible. A bare number is in {unit}; check its unit.",
                where=where,
                key=key,
                ratio=part / own,
                unit=unit,
            )
