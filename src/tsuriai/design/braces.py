"""From each storey's damper to braces, or from chosen braces back to the damper."""

from __future__ import annotations

from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, at, number, numbers
from ..base.results import FloatArray, Result, Verdicts, by_storey, hidden_field, value, verdicts
from ..closed_form.braces import BraceLayout, core_ductility
from ..closed_form.secant_period import with_scaled_period
from ..structure.arrays import heights
from ..structure.building import Building, altered, check_is_building
from ..structure.frames.steel import steel_strength
from ..structure.model_text import model_text
from ..structure.spring import Spring
from ..structure.storey import Storey
from ..verification.prediction import energy_method
from .per_storey import each_storey, storey_drifts, storey_values

_SOFTEST_STEEL = 60  # MPa; low-yield-point steel is designed at 80


@dataclass(frozen=True, eq=False)
class Braces(Result):
    """Each storey's braces, and their cores' strain. A storey without braces has NaN."""

    ok: bool = value("", "Whether every core's strain is within the limit.")
    strain_limit: float = value("", "The largest strain allowed in a core.")
    drift_given: bool = value("", "Whether the drifts are given, or else the energy method's.")
    count: FloatArray = by_storey("", "n, the number of braces.")
    angle: FloatArray = by_storey("°", "θ, their angle to the horizontal.")
    length: FloatArray = by_storey("m", "L, a brace's length from node to node.")
    yield_strength: FloatArray = by_storey("MPa", "σy of the core.")
    area: FloatArray = by_storey("m²", "A, the area of one core.")
    axial_force: FloatArray = by_storey("kN", "Ny = A·σy, the yield force of one brace.")
    axial_stiffness: FloatArray = by_storey("kN/m", "αk·E·A/L, the stiffness of one brace.")
    stiffness_factor: FloatArray = by_storey("", "αk: that stiffness over E·A/L.")
    core_share: FloatArray = by_storey("", "α: the length of the core over L.")
    damper_force: FloatArray = by_storey("kN", "Qd = n·Ny·cos θ.")
    yield_drift: FloatArray = by_storey("m", "δdu, the drift at which the cores yield.")
    drift: FloatArray = by_storey("m", "The drift at which the cores are checked.")
    ductility: FloatArray = by_storey("", "The core's ductility there.")
    strain: FloatArray = by_storey("", "The core's strain there.")
    strain_ok: Verdicts = by_storey("", "Whether that strain is within the limit.")
    building: Building = hidden_field("The model with these braces as its dampers.")


@dataclass(frozen=True)
class _Brace:
    """One storey's braces. The fields are those of `Braces`."""

    count: float = np.nan
    angle: float = np.nan
    length: float = np.nan
    yield_strength: float = np.nan
    yield_strain: float = np.nan
    area: float = np.nan
    axial_force: float = np.nan
    axial_stiffness: float = np.nan
    stiffness_factor: float = np.nan
    core_share: float = np.nan
    damper_force: float = np.nan
    yield_drift: float = np.nan


def _yield_point(storey: Storey) -> tuple[float, float]:
    """Return Qd and δdu of the storey's damper, or NaN if it has none."""
    if len(storey.dampers) > 1:
        raise InputError("it has several dampers; give a count of 0 to leave them as they are.")
    if storey.isolation:
        raise InputError("an isolation storey takes no braces; give it a count of 0.")
    for damper in storey.dampers:
        if not (damper.yield_force and damper.yield_drift):
            raise InputError("its damper has no yield point; give one, or a count of 0.")
        return damper.yield_force, damper.yield_drift
    return np.nan, np.nan


def _brace(
    storey: Storey, layout: BraceLayout, *, core_share: float, area: float, stiffness_factor: float
) -> _Brace:
    """Work out a storey's braces. An area or a stiffness factor that is NaN follows its damper."""
    force, yield_drift = _yield_point(storey)
    if np.isnan(force) and np.isnan(area):
        return _Brace()
    if np.isnan(force) and np.isnan(stiffness_factor):
        raise InputError(
            "it has no damper to take a yield drift from; give --stiffness-factor, or a count of 0."
        )
    if np.isnan(area):
        area = force / layout.shear_per_area
    else:
        force = area * layout.shear_per_area
    if np.isnan(stiffness_factor):
        stiffness_factor = layout.plain_yield_drift / yield_drift
    else:
        yield_drift = layout.plain_yield_drift / stiffness_factor
    if core_share * stiffness_factor > 1 + 1e-9:
        raise InputError(
            f"to yield at a drift of {1000 * yield_drift:.3g} mm, a brace needs a stiffness factor "
            f"of {stiffness_factor:.3g}, but its core alone allows at most {1 / core_share:.3g}. "
            "Take a shorter core or a softer steel, or give a smaller --stiffness-factor."
        )
    axial_force = force / (layout.count * layout.cosine)
    return _Brace(
        count=layout.count,
        angle=layout.angle,
        length=layout.length,
        yield_strength=layout.yield_strength,
        yield_strain=layout.yield_strain,
        area=area,
        axial_force=axial_force,
        axial_stiffness=axial_force / (yield_drift * layout.cosine),
        stiffness_factor=stiffness_factor,
        core_share=core_share,
        damper_force=force,
        yield_drift=yield_drift,
    )


def _layouts(
    building: Building, *, count: ArrayLike, angle: ArrayLike, yield_strength: ArrayLike
) -> list[BraceLayout]:
    size = len(building.storeys)
    counts = storey_values("count", count, size, zero=True)
    if (counts % 1).any():
        raise InputError("count must be a whole number of braces.")
    angles = numbers("the angle in degrees", storey_values("angle", angle, size), least=5, below=85)
    strengths = each_storey("yield_strength", yield_strength, size)
    return [
        BraceLayout(
            count=int(counts[index]),
            angle=float(angles[index]),
            height=storey.height,
            yield_strength=steel_strength(strengths[index], _SOFTEST_STEEL),
        )
        for index, storey in enumerate(building.storeys)
    ]


def _optional(name: str, given: ArrayLike | None, size: int, kind: str | None = None) -> FloatArray:
    return np.full(size, np.nan) if given is None else storey_values(name, given, size, kind)


def _braced(storey: Storey, brace: _Brace, limit_eta: float) -> Storey:
    """Return the storey with the braces as its damper, which keeps its other keys."""
    if np.isnan(brace.count):
        return storey
    keys = {"yield_force": brace.damper_force, "yield_drift": brace.yield_drift}
    keys |= {} if np.isnan(limit_eta) else {"limit_eta": limit_eta}
    start = Spring(rule="bilinear", yield_force=1, yield_drift=1)
    return storey.replace(damper=(storey.dampers or (start,))[0].replace(**keys))


def _predicted_drifts(building: Building) -> FloatArray:
    try:
        drifts = energy_method(building).peak_drift
    except InputError as error:
        raise InputError(f"without --drift, the energy method gives the drifts. {error}") from None
    if np.isnan(drifts).any():
        raise InputError("the energy method gives no drifts for this building; give --drift.")
    return drifts


def size_braces(
    building: Building,
    *,
    count: ArrayLike,
    angle: ArrayLike,
    yield_strength: ArrayLike,
    core_share: ArrayLike,
    area: ArrayLike | None = None,
    stiffness_factor: ArrayLike | None = None,
    drift: ArrayLike | None = None,
    strain_limit: float = 0.01,
    limit_eta: ArrayLike | None = None,
) -> Braces:
    """Turn each storey's damper into buckling-restrained braces, or chosen braces into dampers.

    Qd = n·A·σy·cos θ, and the cores yield at the drift δdu = (σy/E)·L/(αk·cos θ), with
    L = h/sin θ. At a drift δ a core has the ductility 1 + (δ/δdu − 1)/(α·αk). Every argument but
    `strain_limit` is one value for all storeys, or a list with one for each.

    Parameters
    ----------
    building : Building
        A model with dampers, or a bare one if `area` and `stiffness_factor` are given.
    count : int
        n, the number of braces in the storey. A storey with 0 is left as it is.
    angle : float
        θ in degrees, to the horizontal.
    yield_strength : float
        σy of the core, in MPa.
    core_share : float
        α, the length of the yielding core over L, such as 0.25.
    area : float or str, optional
        A of one core, in m² or as in "4400 mm2". By default it follows from the damper's Qd.
    stiffness_factor : float, optional
        αk, a brace's stiffness over E·A/L. By default it follows from the damper's δdu.
    drift : float or str, optional
        δ in m, or an angle such as "1/200". By default the energy method's peak drift.
    strain_limit : float, default 0.01
        The largest strain allowed in a core.
    limit_eta : float, optional
        A limit on the dampers' η, to be put in the model for `energy_method` and `verify`. It is
        that of a whole brace: multiply a limit that is stated for the core alone by α·αk.

    Returns
    -------
    Braces
        The sizes and strains by storey, `ok`, and the `building` with these braces.
    """
    check_is_building(building)
    size = len(building.storeys)
    layouts = _layouts(building, count=count, angle=angle, yield_strength=yield_strength)
    shares = numbers("core_share", storey_values("core_share", core_share, size), below=1)
    areas = _optional("area", area, size, "area")
    if (areas > 1).any():
        raise InputError('give its unit, as in "4400 mm2"; a bare number is m².', "area")
    factors = _optional("stiffness_factor", stiffness_factor, size)
    if number("strain_limit", strain_limit, above=0) >= 0.2:
        raise InputError(f"a strain limit of {strain_limit:g} cannot be meant; 1 % is 0.01.")
    rows = [_Brace()] * size
    for index in np.flatnonzero([layout.count for layout in layouts]):
        with at(f"storey {index + 1}"):
            rows[index] = _brace(
                building.storeys[index],
                layouts[index],
                core_share=shares[index],
                area=areas[index],
                stiffness_factor=factors[index],
            )
    if all(np.isnan(row.count) for row in rows):
        raise InputError("no storey gets braces; give a model with dampers, or give --area.")

    storeys = map(_braced, building.storeys, rows, _optional("limit_eta", limit_eta, size))
    braced = with_scaled_period(altered(building, storeys=list(storeys)), building)
    drifts = (
        _predicted_drifts(braced)
        if drift is None
        else storey_drifts("drift", drift, heights(building))
    )
    return _checked(braced, rows, drifts, strain_limit, drift_given=drift is not None)


def _checked(
    braced: Building, rows: list[_Brace], drift: FloatArray, limit: float, *, drift_given: bool
) -> Braces:
    column = {key: np.array([getattr(row, key) for row in rows], float) for key in asdict(rows[0])}
    ductility = core_ductility(
        drift, column["yield_drift"], column["core_share"], column["stiffness_factor"]
    )
    strain = ductility * column.pop("yield_strain")
    return Braces(
        ok=not (strain > limit).any(),
        strain_limit=limit,
        drift_given=drift_given,
        drift=drift,
        ductility=ductility,
        strain=strain,
        strain_ok=verdicts(strain <= limit, ~np.isnan(strain)),
        building=braced,
        **column,
    )


def braces_text(result: Braces) -> str:
    """Return the braced building as a model file, under comments that list its braces."""
    lines = [] if result.ok else ["WARNING: the strain of a brace's core is past its limit."]
    lines += [
        f"Storey {index + 1}: {result.count[index]:.0f} braces at {result.angle[index]:g} degrees, "
        f"cores of {1e6 * result.area[index]:.0f} mm2 and {result.yield_strength[index]:g} MPa."
        for index in np.flatnonzero(~np.isnan(result.count))
    ]
    return "".join(f"# {line}\n" for line in lines) + model_text(result.building)
