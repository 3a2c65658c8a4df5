"""Tables of records, spectra and simulated waves."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...base.phrases import Phrase, joined, verbatim
from ...base.results import FloatArray
from ...motion.batches import percentiles
from ...motion.measures import Measures
from ...motion.record import label
from ...motion.simulation.rating import ACCEPTANCE, Wave
from ...motion.spectra import Spectrum
from ...response.inelastic_spectra import InelasticSpectrum
from ...studies.cycles import DAMPING, DUCTILITY, Cycles, RecordCycles
from .table import Message, Page, Table, figure

MOST_SPECTRA = 12  # past this many records, a page gives their percentiles
MOST_ROWS = 30  # the same, where a record takes one row

AnySpectrum = Spectrum | InelasticSpectrum

_MEASURES = (
    ("samples", "samples", ""),
    ("dt [s]", "dt", "g"),
    ("scale", "scale", ""),
    ("PGA [m/s²]", "pga", ""),
    ("PGV pendulum [m/s]", "pgv", ""),
    ("PGV integral [m/s]", "pgv_integral", ""),
    ("Arias intensity [m/s]", "arias", ""),
    ("significant duration [s]", "significant_duration", ".2f"),
    ("CAV [m/s]", "cav", ""),
    ("average Sa [m/s²]", "sa_avg", ""),
)
_SPREAD = {
    "smallest": 0,
    "16th percentile": 16,
    "median": 50,
    "84th percentile": 84,
    "largest": 100,
}


def _named(title: Message, rows: Sequence[Measures | RecordCycles]) -> Table:
    return Table(title).name("record", [label(row.name, row.component) for row in rows])


def _spread_table(title: Message) -> Table:
    return Table(title).name("", map(Phrase, _SPREAD))


def _spread(values: Sequence[float]) -> FloatArray:
    return percentiles(values, list(_SPREAD.values()))


def measures_table(rows: Sequence[Measures]) -> Table:
    """Return each record's size."""
    return _named("The records", rows).of(rows, *_MEASURES)


def measures_page(rows: Sequence[Measures]) -> Page:
    """Return each record's size; and below a long list the spread, in which a wrong unit shows."""
    if len(rows) <= MOST_ROWS:
        return [measures_table(rows)]
    spread = _spread_table(Phrase("Over the {count:,} records", count=len(rows)))
    for heading, name, spec in _MEASURES[2:]:
        spread.add(heading, _spread([getattr(row, name) for row in rows]), spec)
    return [measures_table(rows), spread]


def _spectrum_columns(result: AnySpectrum) -> dict[str, FloatArray]:
    if isinstance(result, Spectrum):
        return {
            "Sd [m]": result.sd,
            "Sv [m/s]": result.sv,
            "Sa [m/s²]": result.sa,
            "pSv [m/s]": result.psv,
            "pSa [m/s²]": result.psa,
            "VE [m/s]": result.ve,
        }
    return {
        "strength Qy/W": result.strength,
        "ductility": result.ductility,
        "Sd [m]": result.sd,
        "Sa [m/s²]": result.sa,
        "VE [m/s]": result.ve,
        "plastic energy [kN·m/t]": result.plastic_energy,
        "equivalent cycles": result.cycles,
    }


def _oscillators(result: AnySpectrum) -> Phrase:
    if isinstance(result, Spectrum):
        return Phrase("damping {ratio:g}", ratio=result.damping[0])
    return Phrase("{rule} rule, damping {ratio:g}", rule=Phrase(result.rule), ratio=result.damping)


def _by_period(title: Message, periods: FloatArray, columns: dict[str, FloatArray]) -> Table:
    table = Table(title).add("period [s]", periods, "#.4g")
    for heading, values in columns.items():
        table.add(heading, values, "#.4g")
    return table


def spectrum_table(result: AnySpectrum) -> Table:
    """Return one spectrum, a row a period."""
    name = f"{label(result.name, result.component)} × {result.scale:.4g}"
    title = joined([name, _oscillators(result)], ", ")
    return _by_period(title, result.periods, _spectrum_columns(result))


def _percentile_tables(results: Sequence[AnySpectrum]) -> Page:
    """Return the median and the 84th percentile of spectra of the same oscillators."""
    rows = [_spectrum_columns(result) for result in results]
    found = {key: percentiles([row[key] for row in rows], [50, 84]) for key in rows[0]}
    return [
        _by_period(
            Phrase(
                "The {name} of {count:,} records, {of}",
                name=Phrase(name),
                count=len(results),
                of=_oscillators(results[0]),
            ),
            results[0].periods,
            {heading: both[index] for heading, both in found.items()},
        )
        for index, name in enumerate(["median", "84th percentile"])
    ]


def spectra_page(results: Sequence[AnySpectrum], details: bool = False) -> Page:
    """Return a table a spectrum; or for many records, unless `details`, their percentiles."""
    sets: dict[str, list[AnySpectrum]] = {}
    for result in results:
        sets.setdefault(_oscillators(result).english, []).append(result)
    if details or len(results) <= MOST_SPECTRA * len(sets):
        return [spectrum_table(result) for result in results]
    page = [table for alike in sets.values() for table in _percentile_tables(alike)]
    if any(np.isnan(result.sd).any() for result in results):
        page.append(Phrase("At each period, the records that have no result there are left out."))
    return [
        *page,
        Phrase("--details prints each record's spectrum; --csv and --json hold them all."),
    ]


def _cycles_by_record(result: Cycles, title: Message) -> Page:
    rows, periods = result.records, result.periods
    by_period = _named("VE/Sv by period", rows)
    for index in range(0, len(periods), 10):
        by_period.add(f"{periods[index]:.3g} [s]", [row.by_period[index] for row in rows], ".2f")
    table = _named(title, rows).of(
        rows,
        ("mean VE/Sv", "ve_over_sv", ".3f"),
        ("cycle factor", "cycle_factor", ".2f"),
    )
    table.words("nearest motion", [row.motion for row in rows])
    table.add("measured cycles", [row.equivalent_cycles for row in rows], ".2f")
    return [by_period, table]


def _cycles_in_short(result: Cycles, title: Message) -> Page:
    rows = result.records
    table = _spread_table(Phrase("{span}, for {count:,} records", span=title, count=len(rows)))
    table.add("mean VE/Sv", _spread([row.ve_over_sv for row in rows]), ".3f")
    table.add("cycle factor", _spread([row.cycle_factor for row in rows]), ".2f")
    table.add("measured cycles", _spread([row.equivalent_cycles for row in rows]), ".2f")
    counts = Counter(row.motion for row in rows).most_common()
    kinds = joined(
        [Phrase("{count:,} {motion}", count=n, motion=Phrase(m)) for m, n in counts], ", "
    )
    return [table, Phrase("Nearest motions: {kinds}. --details prints each record.", kinds=kinds)]


def cycles_page(result: Cycles, details: bool = False) -> Page:
    """Return each record's cycle factor, or for many their spread; and then the set's."""
    title = Phrase("Over {low:.3g} to {high:.3g} s", low=result.periods[0], high=result.periods[-1])
    in_full = details or len(result.records) <= MOST_ROWS
    return [
        *(_cycles_by_record if in_full else _cycles_in_short)(result, title),
        Phrase(
            "The measured cycles are those of elastic-perfectly-plastic oscillators with "
            "{damping:g} % damping at a ductility of {ductility:g}.",
            damping=100 * DAMPING,
            ductility=DUCTILITY,
        ),
        Phrase(
            "Mean cycle factor {factor:.2f} (standard deviation {scatter}), nearest to {motion} "
            "motion; mean measured cycles {cycles:.2f}.",
            factor=result.cycle_factor,
            scatter=figure(result.scatter, ".2f"),
            motion=Phrase(result.motion),
            cycles=result.equivalent_cycles,
        ),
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
    accepted = f"{wanted:.3g} ± {100 * ACCEPTANCE['cycles']:g} %" if wanted else str(Phrase("any"))
    rows["cycle factor"] = wave.cycle_factor, accepted
    table = Table(verbatim(f"{wave.name}: {wave.duration:g} s, PGA {wave.pga:.3g} m/s²"))
    table.name("figure", map(Phrase, rows))
    table.add("value", [row[0] for row in rows.values()], ".4f")
    table.add("accepted", [row[1] for row in rows.values()])
    return [
        table,
        Phrase("The fit is reached." if wave.ok else "The fit is NOT reached; try another seed."),
    ]
