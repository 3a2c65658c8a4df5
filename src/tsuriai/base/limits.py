"""Sizes past which input is refused at once."""

from .errors import InputError

STOREYS = 500
PLANE_ENDS = 2_000  # of members, in one plane
FRAME_ENDS = 12_000  # in all the planes
SAMPLES = 10_000_000
FILE_BYTES = 500_000_000
STEPS = 200_000_000


def check_samples(samples: float) -> None:
    """Refuse a record past the limit on samples."""
    if samples > SAMPLES:
        raise InputError(
            f"the record has {samples:,.0f} samples, past the limit of {SAMPLES:,}; cut it down."
        )
