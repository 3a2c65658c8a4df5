"""Tables of records, spectra and simulated waves."""

from collections.abc import Sequence
from typing import Any

from ...motion.measures import Measures
from ...motion.record import label
from ...motion.simulation.rating import ACCEPTANCE, Wave
from ...motion.spectra import Spectrum
from ...response.inelastic_spectra import InelasticSpectrum
from ...studies.cycles import DAMPING, DUCTILITY, Cycles
from .table import Page, Table, figure


def _named(title: str, rows: Sequence[Any]) -> Table:
    return Table(title).name("record", [label(row.name, row.component) for row in rows])


def measures_table(rows: Sequence[Measures]) -> Table:
    """Return each record's size."""
    return _named("The records", rows).of(
        rows,
        ("samples", "samples", ""),
        ("dt [s]", "dt", "g"),
        ("scale", "scale", ""),
        ("PGA [m/s²]", "pga", ""),
        ("PGV pendulum [m/s]", "pgv", ""),
        ("PGV integral [m/s]", "pgv_integral", ""),
        ("Arias intensity [m/s]", "arias", ""),
        ("significant duration [s]", "significant_duration", ".2f"),
    )


def spectrum_table(result: Spectrum | InelasticSpectrum) -> Table:
    """Return one spectrum, a row a period."""
    name = f"{label(result.name, result.component)} × {result.scale:.4g}"
    columns = {"period [s]": "periods"}
    if isinstance(result, Spectrum):
        table = Table(f"{name}, damping {result.damping[0]:g}")
        columns |= {"Sd [m]": "sd", "Sv [m/s]": "sv", "Sa [m/s²]": "sa"}
        columns |= {"pSv [m/s]": "psv", "pSa [m/s²]": "psa", "VE [m/s]": "ve"}
    else:
        table = Table(f"{name}, {result.rule} rule, damping {result.damping:g}")
        columns |= {"strength Qy/W": "strength", "ductility": "ductility", "Sd [m]": "sd"}
        columns |= {"Sa [m/s²]": "sa", "VE [m/s]": "ve"}
        columns |= {"plastic energy [kN·m/t]": "plastic_energy", "equivalent cycles": "cycles"}
    for heading, key in columns.items():
        table.add(heading, getattr(result, key), "#.4g")
    return table


def spectra_page(results: Sequence[Spectrum | InelasticSpectrum]) -> Page:
    """Return a table a spectrum."""
    return [spectrum_table(result) for result in results]


def cycles_page(result: Cycles) -> Page:
    """Return VE/Sv by period, each record's cycle factor, and the set's."""
    rows, periods = result.records, result.periods
    by_period = _named("VE/Sv by period", rows)
    for index in range(0, len(periods), 10):
        by_period.add(f"{periods[index]:.3g} [s]", [row.by_period[index] for row in rows], ".2f")
    table = _named(f"Over {periods[0]:.3g} to {periods[-1]:.3g} s", rows).of(
        rows,
        ("mean VE/Sv", "ve_over_sv", ".3f"),
        ("cycle factor", "cycle_factor", ".2f"),
        ("nearest motion", "motion", ""),
        ("measured cycles", "equivalent_cycles", ".2f"),
    )
    return [
        by_period,
        table,
        f"The measured cycles are those of elastic-perfectly-plastic oscillators with "
        f"{100 * DAMPING:g} % damping at a ductility of {DUCTILITY:g}.",
        f"Mean cycle factor {result.cycle_factor:.2f} (standard deviation "
        f"{figure(result.scatter, '.2f')}), nearest to {result.motion} motion; mean measured "
        f"cycles {result.equivalent_cycles:.2f}.",
    ]


def wave_page(wave: Wave) -> Page:
    """Return the fit figures beside their acceptance."""
    rows = {
        "smallest ratio to the target": (wave.min_ratio, f"≥ {ACCEPTANCE['min_ratio']}"),
        "coefficient of variation": (wave.cov, f"≤ {ACCEPTANCE['cov']}"),
        "mean error": (wave.mean_error, f"≤ {ACCEPTANCE['mean_error']}"),
        "final over peak velocity": (wave.final_velocity, f"< {ACCEPTANCE['at_rest']}"),
        "final over peak displacement": (wave.final_displacement, f"< {ACCEPTANCE['at_rest']}"),
    }
    wanted = wave.wanted_cycle_factor
    accepted = f"{wanted:.3g} ± {100 * ACCEPTANCE['cycles']:g} %" if wanted else "any"
    rows["cycle factor"] = wave.cycle_factor, accepted
    table = Table(f"{wave.name}: {wave.duration:g} s, PGA {wave.pga:.3g} m/s²").name("figure", rows)
    table.add("value", [row[0] for row in rows.values()], ".4f")
    table.add("accepted", [row[1] for row in rows.values()])
    return [
        table,
        "The fit is reached." if wave.ok else "The fit is NOT reached; try another seed.",
    ]
