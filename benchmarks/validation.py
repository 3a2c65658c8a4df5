"""Where the energy method holds: published and made-up buildings under matched motions."""

import sys
import warnings
from functools import cache

import numpy as np

import tsuriai as ts
from common import DOCS, G, fema_records, publish, table
from family import KINDS, STOREY_COUNTS, designed
from tsuriai.output.drawing.style import finish, line, panels, save_figure, styled
from tsuriai.studies.fitted_constants import fitted_concentration, fitted_cycles

EXAMPLES = {"steel9-bare": "steel, bare", "steel9": "steel, dampers", "rc5": "concrete, dampers"}
MOTIONS = {"assumed": "standard", "far-field": "standard", "near-field": "near-fault"}
ASSUMED = 20


@cache
def recorded(name):
    if name == "far-field":
        return fema_records("farfield")
    return fema_records("nearfield_pulse", "nearfield_no_pulse")


@cache
def assumed(site):
    """Return motions for a site. Their spectrum's shape and their cycles are all that it sets."""
    building = ts.read_model(f"example:{site}")
    return [
        ts.wave(target="energy", building=building, cycle_factor=1, seed=seed + 1).record
        for seed in range(ASSUMED)
    ]


def verified(building, motions, damping, site="steel9-bare"):
    building = building.replace(
        damping={"ratio": damping}, energy_method={"motion": MOTIONS[motions]}
    )
    records = assumed(site) if motions == "assumed" else recorded(motions)
    return ts.verify(building, records, match=True)


def geometric_mean(values):
    return np.exp(np.log(np.asarray(values)).mean(axis=0))


def at_largest_drift(results):
    """Return, for each run that stood, the ratio of the largest drift angles and its factors.

    The factors are those of the storey whose drift angle is largest in that run.
    """
    rows = []
    for result in results:
        height = np.array([storey.height for storey in result.building.storeys])
        predicted = (result.energy_method.peak_drift / height).max()
        for run in result:
            storey = np.argmax(run.peak_drift / height)
            factors = [values[storey] for values in run.factors.by_name().values()]
            if not run.collapsed:
                rows.append([run.peak_drift[storey] / height[storey] / predicted, *factors])
    return np.array(rows)


def pooled(results, name):
    return np.concatenate([result.column(name) for result in results])


def covering(results):
    return np.median([result.summary.covering_factor for result in results])


def cells(usual, light):
    """Return a row's figures, from its verifications at 5 % and at 2 % damping."""
    ratio, *factors = geometric_mean(at_largest_drift(usual))
    usage = np.concatenate([result.column("frame_usage").max(axis=1) for result in usual])
    predicted = np.mean([result.energy_method.frame_usage.max() for result in usual])
    holds = [pooled(results, "within_limits").mean() for results in (usual, light)]
    return (
        f"{geometric_mean(pooled(usual, 'damage_ratio')):.2f}",
        f"{np.median(usage):.2f} ({predicted:.2f})",
        f"{np.mean([result.summary.mean for result in usual]):.2f}",
        f"{ratio:.2f} ({geometric_mean(at_largest_drift(light))[0]:.2f})",
        " × ".join(f"{factor:.2f}" for factor in factors),
        f"{holds[0]:.0%} ({holds[1]:.0%})",
        f"{covering(usual):.2f} ({covering(light):.2f})",
    )


HEADINGS = (
    "Building",
    "Motions",
    "ED over the code's",
    "Frame usage (predicted)",
    "Mean ratio",
    "Ratio of the largest (at 2 %)",
    "Input × distribution × cycles",
    "Holds in (at 2 %)",
    "Covering factor (at 2 %)",
)


def measured_n(result):
    """Return the n that fits a building's runs, or NaN where its shares hardly depend on n."""
    method, yielded = result.energy_method, (result.column("cycles") > 0).any(axis=1)
    if np.ptp(method.p) < 0.1:
        return np.nan
    with_damper = [
        sum(spring.yield_force for spring in storey.springs()) / storey.frame.yield_force
        for storey in result.building.storeys
    ]
    energy = result.column("frame_plastic_energy")[yielded] * with_damper
    s, p = np.broadcast_to(method.s, energy.shape), np.broadcast_to(method.p, energy.shape)
    return fitted_concentration(s, p, energy)


def base_shear_coefficient(building):
    strength = sum(spring.yield_force for spring in building.storeys[0].springs())
    return strength / (G * sum(storey.mass for storey in building.storeys))


def measured_constants(results):
    """Return ni, sNe and n as the runs bear them out."""
    stated = results[0].energy_method.cycle_factor
    damper_cycles = pooled(results, "damper_cycles")
    yielded = np.isfinite(damper_cycles)
    ni = f"{np.median(damper_cycles[yielded]) / stated:.1f}" if yielded.any() else "–"
    energy = np.concatenate([result.column("frame_plastic_energy").ravel() for result in results])
    cycles = np.concatenate([result.column("cycles").ravel() for result in results])
    exponents = [exponent for result in results if np.isfinite(exponent := measured_n(result))]
    n = "–" if not exponents else "≥ 20" if min(exponents) >= 20 else f"{np.median(exponents):.1f}"
    storey_cycles = fitted_cycles(energy, cycles)
    return ni, f"{storey_cycles:.2f}" if np.isfinite(storey_cycles) else "–", n


def ratio_and_strength(results):
    ratio = geometric_mean(at_largest_drift(results))[0]
    return f"{ratio:.2f} ({base_shear_coefficient(results[0].building):.2f})"


@styled
def picture(family):
    figure, (ratios, shares) = panels(2, 2, width=4.6, height=4.2)
    rows = np.arange(len(KINDS))
    for index, motions in enumerate(MOTIONS):
        usual = [family[kind, motions, 0.05] for kind in KINDS]
        low, middle, high = np.transpose(
            [np.percentile(at_largest_drift(own)[:, 0], (16, 50, 84)) for own in usual]
        )
        look, place = line(index, marked=True) | {"linestyle": ""}, rows + 0.2 * (index - 1)
        ratios.errorbar(middle, place, xerr=(middle - low, high - middle), **look, label=motions)
        shares.plot([100 * pooled(own, "within_limits").mean() for own in usual], place, **look)
    ratios.axvline(1, color="black", linewidth=0.8)
    for ax, names in ((ratios, list(KINDS)), (shares, [""] * len(KINDS))):
        ax.set_yticks(rows, names)
        ax.set_ylim(len(KINDS) - 0.5, -0.5)
    shares.set_xlim(-2, 102)
    finish(ratios, "largest drift angle over the prediction (16, 50, 84 %)", "")
    finish(shares, "runs within all limits [%]", "")
    ratios.get_legend().remove()
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure


def main():
    examples = {
        (name, motions, damping): [verified(ts.read_model(f"example:{key}"), motions, damping, key)]
        for key, name in EXAMPLES.items()
        for motions in MOTIONS
        for damping in (0.05, 0.02)
    }
    buildings = {name: [designed(kind, n) for n in STOREY_COUNTS] for name, kind in KINDS.items()}
    family = {
        (name, motions, damping): [verified(building, motions, damping) for building in own]
        for name, own in buildings.items()
        for motions in MOTIONS
        for damping in (0.05, 0.02)
    }
    for marker, found, names in (
        ("examples", examples, EXAMPLES.values()),
        ("family", family, KINDS),
    ):
        rows = [
            (name, motions, *cells(found[name, motions, 0.05], found[name, motions, 0.02]))
            for name in names
            for motions in MOTIONS
        ]
        publish("validation.md", marker, table(HEADINGS, rows))

    rows = []
    for name in KINDS:
        own = [
            [family[name, motions, 0.05][i] for motions in MOTIONS]
            for i in range(len(STOREY_COUNTS))
        ]
        rows.append((name, *map(ratio_and_strength, own)))
    headings = (
        "Ratio of the largest (base shear coefficient)",
        *(f"{count} storeys" for count in STOREY_COUNTS),
    )
    publish("validation.md", "heights", table(headings, rows))

    rows = []
    for title, found, names in (("example: ", examples, EXAMPLES.values()), ("", family, KINDS)):
        for name in names:
            by_motion = [measured_constants(found[name, motions, 0.05]) for motions in MOTIONS]
            stated = found[name, "assumed", 0.05][0].energy_method.concentration
            measured = (", ".join(one) for one in zip(*by_motion, strict=True))
            rows.append((title + name, *measured, f"{stated:g}"))
    publish(
        "validation.md",
        "constants",
        table(("Building", "ni (the code: 5)", "sNe (1, 1, 0.75)", "n", "The model's n"), rows),
    )
    if "--write" in sys.argv:
        save_figure(picture(family), DOCS / "pictures" / "validation.png", force=True)


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=ts.InputWarning):
        main()
