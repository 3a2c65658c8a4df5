"""Frames of members that just pass the energy method: what breaks, and what the method assumes."""

import sys
import time
import warnings
from functools import cache, lru_cache
from itertools import product

import numpy as np
import pandas as pd

import tsuriai as ts
from common import DOCS, G, fema_records, hardware, publish, table
from frame_family import KINDS, SPANS, STOREY_COUNTS, designed
from tsuriai.closed_form.member_limits import cycle_ratios, is_base
from tsuriai.output.drawing.style import finish, line, panels, save_figure, styled
from tsuriai.structure.building import altered
from tsuriai.structure.limit_table import MOTIONS as CYCLE_FACTORS
from tsuriai.structure.stiffness import network_of
from tsuriai.verification.level import matched
from tsuriai.verification.prediction import balance_for

# Each set's kind of motion, and how many of its motions a frame gets. They are drawn at random.
MOTIONS = {
    "assumed": ("standard", 8),
    "far-field": ("standard", 10),
    "near-field": ("near-fault", 10),
    "long-duration": ("long-duration", 4),
}
WAVES = 24  # in each simulated set
MARGINS = (1.0, 1.25, 1.6, 2.0)
CONDITIONS = {
    "5 % damping": {"damping": {"ratio": 0.05}},
    "2 % damping": {"damping": {"ratio": 0.02}},
    "2 % and P-delta": {"damping": {"ratio": 0.02}, "p_delta": True},
}
USUAL, LIGHT, LEANING = CONDITIONS  # Vs assumes the first; the last is run at a margin of 1 only
LARGEST_SCALE = 5  # a record that needs more to match is unlike a strong one
STEP = 0.01  # or the record's own, if shorter; a tenth of it moves Miner's sums by under 1 %
RARE = 1 / 6


@cache
def frame_for(kind, motion):
    return designed(kind, motion)


@cache
def motion_set(name):
    if name == "far-field":
        return fema_records("farfield")
    if name == "near-field":
        return fema_records("nearfield_pulse", "nearfield_no_pulse")
    motion = MOTIONS[name][0]
    softest = frame_for(KINDS[-4], motion)  # a wave is fitted as far as its building's period
    keys = {"target": "energy", "building": softest, "cycle_factor": CYCLE_FACTORS[motion]}
    return [ts.wave(**keys, seed=seed + 1).record for seed in range(WAVES)]


def case(kind, name):
    """Return a frame that just passes under a set's kind of motion, and its matched motions."""
    motion, count = MOTIONS[name]
    frame = frame_for(kind, motion)
    usable = [r for r in matched(balance_for(frame), motion_set(name)) if r.scale <= LARGEST_SCALE]
    drawn = np.random.default_rng(KINDS.index(kind)).choice(len(usable), count, replace=False)
    return frame, [usable[index] for index in drawn]


@lru_cache(maxsize=8)
def under(building, condition):
    return altered(building, **CONDITIONS[condition])


def runs_of(building, records, condition=USUAL, margin=1.0):
    """Run a building that has this margin over the motions, since they are so much weaker."""
    weaker = [record.scaled(1 / margin) for record in records]
    return ts.run_many(under(building, condition), weaker, step=STEP)


def outcomes(runs, method):
    drift, ends = runs.column("peak_drift"), runs.batch.ends
    broken = ends.damage > 1
    return {
        "breaks": broken.any(axis=1) | runs.column("collapsed"),
        "collapsed": runs.column("collapsed"),
        "column breaks": (broken & (ends.is_beam == 0)).any(axis=1),
        "past limit": (drift > method.limit_drift).any(axis=1),
        "drift": drift.max(axis=1),
        "over prediction": drift.max(axis=1) / method.peak_drift.max(),
    }


def cycles(frame, runs):
    """Yield the cycles of each run's most ductile beam end and column base, and of its storey.

    Cycles are the report's: the plastic energy over that of one full cycle at the peak.
    """
    network, springs = network_of(frame), ts.pushover(frame).building.storeys
    members, ratios = [end.member for end in network.ends], cycle_ratios(network)
    kinds = {
        "beam": np.array([member.kind == "beam" for member in members]),
        "base": np.array([is_base(end) for end in network.ends]),
    }
    for run in runs:
        for kind, among in kinds.items():
            index = np.argmax(run.ends.ductility * among)
            member, ductility = members[index], run.ends.ductility[index]
            storey, spring = member.storey - 1, springs[member.storey - 1].frame
            plastic_drift = run.peak_drift[storey] - spring.yield_drift
            if ductility > 1.5 and plastic_drift > 0.2 * spring.yield_drift:
                a_cycle = 4 * member.section.strength * member.yield_rotation * (ductility - 1)
                own = run.ends.plastic_energy[index] / a_cycle
                sne = run.frame_plastic_energy[storey] / (4 * spring.yield_force * plastic_drift)
                life = (member.curve.ductility / ductility) ** (1 / member.curve.exponent)
                by_damage = run.ends.damage[index] * life
                yield {"end": kind, "stated": ratios[index], "sNe": sne, "ratio": own / sne} | {
                    "by damage": by_damage / ratios[index]
                }


@cache
def cheaper_models(frame):
    """Return the storey models that a user can make of the frame's pushover."""
    pushed = ts.pushover(frame)
    flat, storeys = pushed.building, []
    for curve, storey in zip(pushed.storeys, flat.storeys, strict=True):
        outward = np.append(True, curve.drift[1:] > np.maximum.accumulate(curve.drift)[:-1])
        own = {"drift": curve.drift[outward], "shear": (curve.shear - curve.damper_shear)[outward]}
        sizes = {"mass": storey.mass, "height": storey.height, "limit_drift": curve.limit_drift}
        (fit,) = ts.fit_pushover(own, **sizes, rule="trilinear").storeys
        storeys.append(storey.replace(frame=fit.frame))
    return {
        "flat springs": flat,
        "trilinear springs": flat.replace(storeys=storeys),
        "--as-frame": flat.replace(moment_frame={}),
    }


def study(kinds=KINDS):
    """Return a row for each run of a frame, for each end's cycles, and for each cheaper run."""
    frames, ends, models = [], [], []
    for kind in kinds:
        for name in MOTIONS:
            frame, records = case(kind, name)
            method, keys = ts.energy_method(frame), vars(kind) | {"motions": name}
            strength = sum(each.yield_force for each in method.building.storeys[0].springs())
            keys["base shear"] = strength / (G * method.mass)
            for condition, margin in [*product((USUAL, LIGHT), MARGINS), (LEANING, 1)]:
                runs = runs_of(frame, records, condition, margin)
                found = outcomes(runs, method) | keys | {"condition": condition, "margin": margin}
                frames.append(pd.DataFrame(found))
                if (condition, margin) == (USUAL, 1):
                    ends += [row | keys for row in cycles(frame, runs)]
                if margin == 1 and condition != LIGHT and MOTIONS[name][0] == "standard":
                    for label, model in cheaper_models(frame).items():
                        own = outcomes(runs_of(model, records, condition), method)
                        both = {"ratio": own["drift"] / found["drift"], "model": label}
                        models.append(pd.DataFrame(found | both | {"falls": own["collapsed"]}))
    return pd.concat(frames), pd.DataFrame(ends), pd.concat(models)


def margin_for(runs):
    """Return the margin at which the share of runs with a break has fallen to one in six."""
    shares = runs.groupby("margin")["breaks"].mean()
    if shares.iloc[0] <= RARE or shares.iloc[-1] > RARE:
        return "1" if shares.iloc[0] <= RARE else f"> {MARGINS[-1]:g}"
    return f"{np.exp(np.interp(-RARE, -shares.to_numpy(), np.log(MARGINS))):.2f}"


def under_conditions(runs, figure, conditions=CONDITIONS):
    return ", ".join(figure(runs[runs["condition"] == each]) for each in conditions)


def just_passing(column, spec=".0%", mean=np.mean):
    return lambda runs: format(mean(runs[runs["margin"] == 1][column]), spec)


def geometric_mean(values):
    return np.exp(np.log(values).mean())


def breaks_table(runs):
    rows = [
        (
            name,
            under_conditions(own, just_passing("breaks")),
            under_conditions(own, margin_for, (USUAL, LIGHT)),
            under_conditions(own, just_passing("column breaks"), [USUAL]),
            under_conditions(own, just_passing("past limit"), [USUAL]),
            under_conditions(own, just_passing("over prediction", ".2f", geometric_mean), [USUAL]),
        )
        for name, own in runs.groupby("motions", sort=False)
    ]
    headings = (
        "Motions",
        "An end breaks: at 5 %, at 2 %, with P-delta too",
        "Margin for one in six: at 5 %, at 2 %",
        "A column breaks",
        "A storey exceeds δs",
        "Largest drift over the prediction",
    )
    return table(headings, rows)


def groups_of(rows):
    yield from ((f"{n} storeys", rows[rows["storeys"] == n]) for n in STOREY_COUNTS)
    yield from ((f"{spans} spans", rows[rows["spans"] == spans]) for spans in SPANS)
    yield "dampers", rows[rows["dampers"]]
    yield "a weak floor", rows[rows["weak_floor"]]


def kinds_table(runs):
    runs, rows = runs[runs["condition"] == USUAL], []
    for label, own in groups_of(runs):
        by_set = [each for _, each in own.groupby("motions", sort=False)]
        cells = (f"{just_passing('breaks')(each)}, {margin_for(each)}" for each in by_set)
        standard = by_set[0]["base shear"]
        rows.append((label, f"{standard.min():.2f}–{standard.max():.2f}", *cells))
    return table(("Frames", "Base shear coefficient", *MOTIONS), rows)


def constants_table(ends):
    def row(label, stated, own, column):
        by_set = (own[own["motions"] == name][column] for name in MOTIONS)
        return label, stated, *(f"{x.median():.2f}" if len(x) >= 10 else "–" for x in by_set)

    beams, bases = ends[ends["end"] == "beam"], ends[ends["end"] == "base"]
    stated = ", ".join(f"{CYCLE_FACTORS[motion]:g}" for motion, _ in MOTIONS.values())
    rows = [row("sNe", stated, beams, "sNe")]
    for spans, own in beams.groupby("spans", sort=False):
        rows.append(row(f"n, {spans} spans", f"{own['stated'].iloc[0]:g}", own, "ratio"))
    for nc, own in bases.groupby("stated"):
        rows.append(row("nc", f"{nc:g}", own, "ratio"))
    rows.append(row("sNe by Miner's sum, beams", stated, beams, "by damage"))
    rows.append(row("sNe by Miner's sum, bases", stated, bases, "by damage"))
    rows = [cells for cells in rows if set(cells[2:]) != {"–"}]
    return table(("Constant", "The report", *MOTIONS), rows)


def models_table(models):
    def cell(own):
        low, high = np.percentile(own["ratio"], (16, 84))
        return f"{geometric_mean(own['ratio']):.2f} ({low:.2f}–{high:.2f})"

    def groups(own):
        usual = own[own["condition"] == USUAL]
        yield "all", usual
        yield from ((f"{n} storeys", usual[usual["storeys"] == n]) for n in (3, 15))
        yield "2 % and P-delta", own[(own["condition"] == LEANING) & ~own["collapsed"]]

    by_model = dict(list(models.groupby("model", sort=False)))
    columns = zip(*map(groups, by_model.values()), strict=True)
    rows = [(row[0][0], *(cell(own[~own["falls"]]) for _, own in row)) for row in columns]
    stood = [list(groups(own))[-1][1] for own in by_model.values()]
    rows.append(("collapses where the members stand", *(f"{x['falls'].mean():.0%}" for x in stood)))
    return table(("Frames", *by_model), rows)


@styled
def picture(runs):
    figure, axes = panels(2, 2, width=4.4, height=3.4)
    for ax, condition in zip(axes, (USUAL, LIGHT), strict=True):
        for index, name in enumerate(MOTIONS):
            own = runs[(runs["condition"] == condition) & (runs["motions"] == name)]
            shares = 100 * own.groupby("margin")["breaks"].mean()
            ax.plot(MARGINS, shares, **line(index, marked=True), label=name)
        ax.axhline(100 * RARE, color="black", linewidth=0.8)
        ax.set_ylim(0, 90)
        finish(ax, "the method's margin on Vs", "runs in which an end breaks [%]", title=condition)
    return figure


def report(runs, ends, models):
    publish("validation.md", "breaks", breaks_table(runs))
    publish("validation.md", "kinds", kinds_table(runs))
    publish("validation.md", "cycles", constants_table(ends))
    publish("validation.md", "models", models_table(models))
    if "--write" in sys.argv:
        save_figure(picture(runs), DOCS / "pictures" / "validation.png", force=True)


def main():
    runs, ends, models = study()
    report(runs, ends, models)
    print(f"{len(runs):,} runs of members in {time.process_time():.0f} s of CPU; {hardware()}")


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=ts.InputWarning):
        main()
