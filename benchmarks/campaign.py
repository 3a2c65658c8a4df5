"""The whole of `tsuriai ida` and `tsuriai study`, beside their kernels and OpenSeesPy."""

import tempfile
import warnings
from pathlib import Path

import numpy as np

import tsuriai as ts
from common import STEP, G, publish, seconds, table, time_and_memory
from tsuriai.response.integration import Analyses, integrate
from tsuriai.response.oscillator_set import OscillatorSet
from tsuriai.studies.variations import Case, varied

ROUNDS = 3
IDA_RUNS, LEAST_SCALE, MOST_SCALE = 1_000_000, 0.1, 4
STUDY = """model = "example:steel9"
samples = 500

[parameters]
strength = { distribution = "lognormal", median = 1, dispersion = 0.15 }
stiffness = { distribution = "uniform", low = 0.8, high = 1.2 }
""" + "".join(
    f'\n[[record]]\nfile = "sample:{name}"\npgv = 0.5\n'
    for name in ("el-centro", "pacoima", "corralitos")
)


def whole_command(*arguments):
    return time_and_memory(*arguments, "--force")


def ida_command(out, runs=IDA_RUNS):
    scales = f"{LEAST_SCALE}:{MOST_SCALE}:{runs // 2}"
    given = "example:oscillator", "sample:el-centro", "--scales", scales, "--step", STEP
    return whole_command("ida", *given, "--out", out)


def ida_kernel(building, records):
    """Return the time of the same runs as `ts.oscillators` makes them, without its checks."""
    mass, frame = building.storeys[0].mass, building.storeys[0].frame
    stiffness = frame.crack_force / frame.crack_drift
    scales = np.linspace(LEAST_SCALE, MOST_SCALE, IDA_RUNS // len(records))
    sets = (
        OscillatorSet(
            record,
            rule=frame.rule,
            period=2 * np.pi * np.sqrt(mass / stiffness),
            strength=frame.yield_force / (G * mass * some),
            post_yield=frame.post_yield,
            damping=building.damping.ratio,
            crack_ratio=frame.crack_force / frame.yield_force,
            yield_stiffness_ratio=frame.yield_force / frame.yield_drift / stiffness,
            step=STEP,
        )
        for record in records
        for some in np.array_split(scales, 5)
    )
    return sum(seconds(each.integrate) for each in sets)


def study_kernel(study):
    """Return the time of a study's time histories alone."""
    factors = [study.column(f"parameters/{name}") for name in ("strength", "stiffness")]
    cases = np.transpose(factors)[:: len(study.records)].tolist()
    buildings = [varied(study.building, Case(*case)) for case in cases]
    analyses = Analyses.of(buildings, study.records)
    integrate(analyses, None)  # which also assembles the buildings, once
    return seconds(lambda: integrate(analyses, None))


def opensees_step(building, records):
    """Return OpenSeesPy's mean time for a step of the building under these records."""
    from peers import OpenSees

    peers = [OpenSees(building, record) for record in records]
    best = [min(peer.seconds() for _ in range(ROUNDS)) for peer in peers]
    return sum(best) / sum(peer.steps for peer in peers)


def row(work, commands, kernel, opensees):
    (whole, _), (_, memory) = min(commands), commands[0]
    return [
        work,
        f"{whole:.1f} s",
        f"{kernel:.1f} s",
        f"{whole / kernel:.2f}",
        f"{opensees:,.0f} s",
        f"**{opensees / whole:,.0f} ×**",
        f"{memory:.0f} MB",
    ]


def measure(folder):
    (folder / "study.toml").write_text(STUDY)
    study_command = "study", folder / "study.toml", "--out", folder / "study.h5"
    # The first of each compiles what it must. A child's peak memory starts from its parent's, so
    # the commands that are measured for memory come before any work in this process.
    ida_command(folder / "ida.h5", 20_000), whole_command(*study_command)
    studies = [whole_command(*study_command) for _ in range(2 * ROUNDS)]
    idas, kernels = [], []
    oscillator, records = ts.read_model("example:oscillator"), ts.read_records("sample:el-centro")
    for _ in range(ROUNDS):
        idas.append(ida_command(folder / "ida.h5"))
        kernels.append(ida_kernel(oscillator, records))

    ida_steps = IDA_RUNS * np.mean([record.time[-1] for record in records]) / STEP
    study = ts.load(folder / "study.h5")
    durations = np.array([record.time[-1] for record in study.records])
    study_steps = (durations[study.column("record_index")] / study.column("step")).sum()
    return [
        row(
            "`ida`, a million Takeda oscillators",
            idas,
            min(kernels),
            ida_steps * opensees_step(oscillator, records),
        ),
        row(
            "`study`, 500 nine-storey buildings under 6 records",
            studies,
            min(study_kernel(study) for _ in range(ROUNDS)),
            study_steps * opensees_step(study.building, study.records),
        ),
    ]


def main():
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        rows = measure(Path(folder))
    headings = (
        "Campaign",
        "Time",
        "Histories alone",
        "Whole over that",
        "OpenSeesPy",
        "Ratio",
        "Memory",
    )
    publish("speed.md", "campaign", table(headings, rows))


if __name__ == "__main__":
    main()
