"""Which parts of a model go together: planes, [moment_frame], bending and soil, and isolation."""

from collections.abc import Sequence

from ..base.errors import InputError
from .settings import Damping
from .storey import Storey, element_name


def check_storey_model(storeys: Sequence[Storey], damping: Damping, *, bends: bool) -> None:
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


def check_frame(storeys: Sequence[Storey], damping: Damping, name: str, *, on_soil: bool) -> None:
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


def check_no_frames(storeys: Sequence[Storey]) -> None:
    """Refuse storey springs beside planes of members."""
    for number, storey in enumerate(storeys, 1):
        if storey.frames:
            raise InputError(
                "the planes are this model's frame, so a storey has none of its own; remove "
                "frame, or give it as a damper.",
                f"storey {number}",
            )


def check_steel(storeys: Sequence[Storey]) -> None:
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
