"""The tables of a model file that hold for the whole building."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from ..base.errors import InputError
from ..base.schema import Checked, Positive, Quantity, Time, Velocity, keywords, measured
from ..base.units import quantity
from .limit_table import MOTIONS


def _ratio(given: object) -> float:
    ratio = quantity(given)
    if not 0 <= ratio < 1:
        raise InputError(f"it must be from 0 to below 1, not {ratio:g}; write 0.02 for 2 %.")
    return ratio


class Damping(Checked):
    """The structure's own viscous damping (減衰), the [damping] table of a model file.

    Parameters
    ----------
    ratio : float, default 0.02
        The damping ratio h (減衰定数) of the first mode.
    model : str, default "initial"
        "initial" (初期剛性比例) is C = (2h/ω1)·K0, and "tangent" (瞬間剛性比例) the same with the
        tangent stiffness. "mass" is C = 2h·ω1·M, and "rayleigh" gives h to the first two modes.
    springs : str, default "frame"
        Whose stiffness makes K and ω1: that of the "frame" springs, or of "all", dampers too.
    """

    ratio: Annotated[float, BeforeValidator(_ratio)] = 0.02
    model: Literal["initial", "tangent", "mass", "rayleigh"] = "initial"
    springs: Literal["frame", "all"] = "frame"

    @keywords
    def __init__(
        self, *, ratio: Quantity = 0.02, model: str = "initial", springs: str = "frame"
    ) -> None: ...


class EnergySettings(Checked):
    """The design earthquake and the method's options, the [energy_method] table of a model file.

    Parameters
    ----------
    procedure : str, default "notification"
        "notification" for Notification 631, or "cyclic" for beam-yield steel frames.
    soil : int, optional
        The soil class (地盤種別), 1 to 3.
    zone : float, default 1
        The zone factor Z (地域係数).
    gs : float, optional
        The soil's amplification Gs, in place of that of the soil class.
    period : float or str, optional
        The period Td in s. By default it comes from the secant stiffness at the elastic limit.
    period_factor : float, optional
        k, where Vs is the code's largest velocity from Td to k·Td: 1.2 for steel, and 1.4 for
        reinforced concrete or for steel whose braces carry shear.
    velocity : float or str, optional
        The design velocity Vs in m/s, in place of the code's.
    motion : str, default "standard"
        "standard", "near-fault" or "long-duration", for a cycle factor of 1, 0.75 or 2.3.
    cycle_factor : float, optional
        The cycle factor sNe, in place of the motion's.
    energy_factor : float, optional
        The factor q on the input energy. By default it equals sNe.
    concentration : float, default 8
        The damage concentration index n (損傷集中指数): 4 where beams yield, and otherwise 8.
    ai_period : float or str, optional
        The period in s for the Ai distribution. By default it is Td.
    elastic_limit : str, default "total"
        Whether the Ai distribution applies to the "total" storey shear or to the "frame" alone.
    is_gamma : float, default 1.1
        The factor γ of converted Is (換算 Is 値).
    """

    procedure: Literal["notification", "cyclic"] = "notification"
    soil: Literal[1, 2, 3] | None = None
    zone: Positive = 1.0
    gs: Positive | None = None
    period: Time | None = None
    period_factor: Annotated[float, Field(ge=1), measured(None)] | None = None
    velocity: Velocity | None = None
    motion: Literal["standard", "near-fault", "long-duration"] = "standard"
    cycle_factor: Positive | None = None
    energy_factor: Positive | None = None
    concentration: Annotated[float, Field(ge=0, le=50), measured(None)] = 8.0
    ai_period: Time | None = None
    elastic_limit: Literal["total", "frame"] = "total"
    is_gamma: Positive = 1.1

    @keywords
    def __init__(
        self,
        *,
        procedure: str = "notification",
        soil: int | str | None = None,
        zone: Quantity = 1.0,
        gs: Quantity | None = None,
        period: Quantity | None = None,
        period_factor: Quantity | None = None,
        velocity: Quantity | None = None,
        motion: str = "standard",
        cycle_factor: Quantity | None = None,
        energy_factor: Quantity | None = None,
        concentration: Quantity = 8.0,
        ai_period: Quantity | None = None,
        elastic_limit: str = "total",
        is_gamma: Quantity = 1.1,
    ) -> None: ...

    @property
    def stated_cycle_factor(self) -> float:
        """The model's own sNe: `cycle_factor`, or else that of its `motion`."""
        return self.cycle_factor or MOTIONS[self.motion]
