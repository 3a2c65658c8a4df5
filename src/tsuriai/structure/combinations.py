"""Which parts of a model go together: planes, [moment_frame], bending and soil, and P-delta."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from .modes import OUT_OF_RANGE
from .settings import Damping
from .storey import Storey, element_name

OPTIONAL_PARTS = "planes", "sections", "moment_frame", "foundation"


def check_parts(storeys: Sequence[Storey], damping: Damping, parts: Collection[str]) -> None:
    """Refuse storeys and damping that do not go with the OPTIONAL_PARTS that a building has."""
    on_soil = "foundation" in parts
    if "planes" in parts:
        if "moment_frame" in parts:
            raise InputError(
                "the model is a frame of members already; leave out [moment_frame] (--as-frame)."
            )
        _check_no_frames(storeys)
        _check_frame(storeys, damping, "a frame of members", on_soil=on_soil)
        return
    if "sections" in parts:
        raise InputError("there are sections but no planes; add a [[plane]] table.")
    bends = on_soil or any(storey.bending_stiffness for storey in storeys)
    _check_storey_model(storeys, damping, bends=bends)
    if "moment_frame" in parts:
        if not any(storey.isolation for storey in storeys):  # which is refused as that
            _check_steel(storeys)
        _check_frame(storeys, damping, "a [moment_frame] (--as-frame)", on_soil=on_soil)


def check_p_delta(p_delta: FloatArray, stiffness: FloatArray, coupled: FloatArray | None) -> None:
    """Refuse a P-delta (kN/m) that outweighs a storey's stiffness, or a `coupled` one in drifts."""
    if (outweighed := stiffness <= p_delta).any():
        index = np.argmax(outweighed)
        raise InputError(
            f"P-delta ({p_delta[index]:.4g} kN/m) outweighs the stiffness "
            f"({stiffness[index]:.4g} kN/m); check the storey's height and units.",
            f"storey {index + 1}",
        )
    if coupled is not None and np.linalg.eigvalsh(coupled - np.diag(p_delta))[0] <= 0:
        raise InputError(
            "under P-delta the building buckles as a whole; check the units of its masses and "
            "stiffnesses."
        )


@contextmanager
def refusing_overflow() -> Iterator[None]:
    """Turn arithmetic that fails on a model's values into an error about them."""
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError):
        raise InputError(OUT_OF_RANGE) from None


def _check_storey_model(storeys: Sequence[Storey], damping: Damping, *, bends: bool) -> None:
    """Refuse storey springs that are missing, or that the damping does not suit."""
    for number, storey in enumerate(storeys, 1):
        if not storey.frames:
            raise InputError("frame is missing; add it.", f"storey {number}")
    marked = [str(number) for number, storey in enumerate(storeys, 1) if storey.isolation]
    if len(marked) > 1:
        raise InputError(
            f"storeys {' and '.join(marked)} have isolation = true; mark one storey only."
        )
    if damping.model in ("mass", "rayleigh") and (marked or bends):
        reason = (
            "would damp the isolated mode, which only the isolation storey's own devices may do"
            if marked
            else "does not go with bending_stiffness or a [foundation]"
        )
        raise InputError(
            f'model = "{damping.model}" {reason}; use "initial" or "tangent".', "damping"
        )


def _check_frame(storeys: Sequence[Storey], damping: Damping, name: str, *, on_soil: bool) -> None:
    """Refuse what a frame with joints cannot have. `name` says which kind it is."""
    if on_soil:
        raise InputError(f"{name} stands on fixed bases; remove [foundation].")
    for number, storey in enumerate(storeys, 1):
        if storey.isolation or storey.bending_stiffness:
            key = "isolation" if storey.isolation else "bending_stiffness"
            raise InputError(
                f"{name} cannot have {key}; run such a building as storey springs.",
                f"storey {number}",
            )
    if damping.model == "tangent":
        raise InputError(
            f'{name} has no storey slopes for model = "tangent" to follow; use "initial", "mass" '
            'or "rayleigh".',
            "damping",
        )


def _check_no_frames(storeys: Sequence[Storey]) -> None:
    """Refuse storey springs beside planes of members."""
    for number, storey in enumerate(storeys, 1):
        if storey.frames:
            raise InputError(
                "the planes are this model's frame, so a storey has none of its own; remove "
                "frame, or give it as a damper.",
                f"storey {number}",
            )


def _check_steel(storeys: Sequence[Storey]) -> None:
    """Refuse frames that a moment frame of steel cannot stand for."""
    for number, storey in enumerate(storeys, 1):
        for index, frame in enumerate(storey.frames, 1):
            place = f"storey {number}", element_name("frame", index, len(storey.frames))
            if frame.rule not in ("bilinear", "trilinear"):
                raise InputError(
                    "a [moment_frame] (--as-frame) is for steel, whose frames are bilinear or "
                    f"trilinear, not {frame.rule}; run the storey springs as they are.",
                    *place,
                )
            if frame.post_yield < 0:
                raise InputError(
                    "a [moment_frame] (--as-frame) cannot lose strength, as this negative "
                    "post_yield does; run the storey springs as they are.",
                    *place,
                )
