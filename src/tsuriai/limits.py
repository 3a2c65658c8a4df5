"""Sizes past which input is refused at once."""

STOREYS = 500
SAMPLES = 10_000_000
FILE_BYTES = 500_000_000
STEPS = 200_000_000
