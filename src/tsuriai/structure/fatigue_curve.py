"""A spring's fatigue curve."""

from typing import Annotated

from pydantic import Field

from ..base.schema import Checked, Length, Positive, Quantity, keywords, measured


class Fatigue(Checked):
    """A spring's fatigue curve (疲労曲線): it lasts N = cycles·(drift/a)^(1/exponent) cycles.

    Parameters
    ----------
    drift : float or str
        An amplitude of storey drift in m. In the equation, a is any other amplitude.
    cycles : float
        The number of cycles that the spring lasts at that amplitude.
    exponent : float
        The slope of log amplitude against log life, without its sign: about 0.5 for steel.
    """

    drift: Length
    cycles: Positive
    exponent: Annotated[float, Field(ge=0.02), measured(None)]

    @keywords
    def __init__(self, *, drift: Quantity, cycles: Quantity, exponent: Quantity) -> None: ...
