"""Frames of members and a tower that bends, beside OpenSeesPy, with a check that the answers agree.

OpenSees gets the smallest model that gives the same answer, and the fastest of its solvers.
With --write, it renews its part of docs/speed.md.
"""

import tempfile
import warnings
from pathlib import Path

import numpy as np

import tsuriai as ts
from common import QUICK, STEP, G, el_centro, publish, table, time_and_memory
from frame_peer import OpenSees, seconds
from tsuriai.structure.model_text import model_text

RECORD = el_centro()
SCALES = np.linspace(1, 2.5, 64)  # on the record, for a batch


def plain():
    """Five storeys of three bays, from stated properties: 70 ends."""
    sections = {}
    for level, share in enumerate((1, 0.83, 0.68, 0.48, 0.25)):
        sections[f"G{level}"] = {"inertia": 1.4e-3 * share, "plastic_moment": 1200 * share}
        sections[f"G{level}"] |= {"yield_strength": 235, "detail": "scallop"}
        sections[f"C{level}"] = {"inertia": 1.1e-3 * share**0.8, "area": 0.025}
        sections[f"C{level}"]["plastic_moment"] = 1600 * share**0.8
    plane = {
        "spans": [6, 6, 6],
        "columns": [[f"C{level}"] * 4 for level in range(5)],
        "beams": [[f"G{level}"] * 3 for level in range(5)],
    }
    return ts.Building(storeys=[{"mass": 115, "height": 4}] * 5, planes=[plane], sections=sections)


def _steel(shape, **more):
    return {"shape": shape, "yield_strength": 235, "strength_factor": 1.1, **more}


def office():
    """Five storeys and two kinds of plane, with shapes, loads, dampers and P-delta: 100 ends."""
    beam = {"detail": "scallop", "stiffness_factor": 1.5}
    sections = {
        "C": _steel("box-450x450x19", yield_strength=295),
        "G": _steel("H-550x200x11x17", load=25, **beam),
        "L": _steel("H-700x250x12x22", load=35, **beam),
    }
    planes = [
        {"count": 2, "spans": [6, 4, 6], "columns": [["C"] * 4] * 5, "beams": [["G"] * 3] * 5},
        {"spans": [12], "columns": [["C"] * 2] * 5, "beams": [["L"]] * 5},
    ]
    damper = {"rule": "bilinear", "yield_force": 480, "yield_drift": 0.005, "post_yield": 0.02}
    storeys = [{"mass": 340, "height": 4, "damper": damper if i < 2 else None} for i in range(5)]
    settings = {"p_delta": True, "damping": {"model": "mass"}}
    return ts.Building(storeys=storeys, planes=planes, sections=sections, **settings)


def tall():
    """Twenty storeys, and six different planes of six bays: 3,120 ends."""
    sections, planes = {}, []
    for tier, (wall, depth) in enumerate(((36, 900), (32, 850), (25, 750), (22, 600))):
        sections[f"C{tier}"] = _steel(f"box-700x700x{wall}", yield_strength=325)
        sections[f"G{tier}"] = _steel(f"H-{depth}x300x16x28", load=35, detail="no-scallop")
    for plane in range(6):
        rows = {key: [[f"{key}{i // 5}"] * n for i in range(20)] for key, n in (("C", 7), ("G", 6))}
        spans = [6 + 0.4 * ((plane + bay) % 6) for bay in range(6)]
        planes.append({"spans": spans, "columns": rows["C"], "beams": rows["G"]})
    storeys = [{"mass": 1100, "height": 4}] * 20
    return ts.Building(storeys=storeys, planes=planes, sections=sections)


def tower(rule):
    """Thirty storeys of concrete that bend, with tangent damping."""
    storeys = []
    for level in range(30):
        force = 0.11 * G * 1000 * (30 - level) * (1 + 1.2 * (level / 30) ** 2)
        frame = {"rule": rule, "yield_force": force, "yield_drift": 0.018, "post_yield": 0.02}
        if rule == "takeda":
            frame |= {"crack_force": force / 3, "crack_drift": 0.002}
        bending = 1.2e11 * (1 - level / 45)
        storeys.append({"mass": 1000, "height": 3.2, "frame": frame, "bending_stiffness": bending})
    damping = {"ratio": 0.03, "model": "tangent" if rule == "takeda" else "initial"}
    return ts.Building(storeys=storeys, damping=damping)


def compared(name, building, most, rounds=1 if QUICK else 3):
    """Return the rows of a batch and of a single run, which take turns with the peer."""
    records, middle = [RECORD.scaled(scale) for scale in SCALES], len(SCALES) // 2
    peers = [OpenSees(building, records[index]) for index in (0, middle, -1)]
    solver = peers[1].fastest_solver()
    for peer in peers:
        peer.solver = solver

    def batch():
        return ts.run_many(building, records, step=STEP, threads=1)

    def single():
        return ts.run(building, records[middle], step=STEP)

    difference = np.abs(batch()[middle].peak_drift / peers[1].peak_drifts() - 1).max()
    assert difference < most, f"the answers differ by {difference:.2g}"
    times = [
        [
            min(seconds(batch) for _ in range(3)) / len(records),
            min(seconds(single) for _ in range(9)),
            *(peer.seconds() for peer in peers),
        ]
        for _ in range(rounds)
    ]
    each, alone, *theirs = np.min(times, axis=0)
    agreement = f"{difference:.0e}" if difference < 1e-3 else f"{difference:.0%}"
    ratios = f"**{np.mean(theirs) / each:,.0f} ×**", f"**{theirs[1] / alone:,.0f} ×**"
    return name, f"{each * 1e3:.3g} ms", f"{np.mean(theirs):.2f} s", *ratios, agreement


def largest():
    """Say what the whole command takes on the tall frame."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tall.toml")
        path.write_text(model_text(tall()), encoding="utf-8")
        options = "sample:el-centro", "--component", 180, "--pgv", 0.75
        memory = min(time_and_memory("run", path, *options)[1] for _ in range(2))
    building = tall()
    elapsed = min(seconds(lambda: ts.run(building, RECORD.scaled(1.5))) for _ in range(3))
    return (
        "On 20 storeys with six different planes of six bays (3,120 ends), a run at 75 kine takes "
        f"{elapsed:.1f} s with its step checked, and `tsuriai run` needs {memory:.0f} MB."
    )


def main():
    warnings.simplefilter("ignore", ts.InputWarning)
    note = largest()  # first, since a child's peak memory starts from its parent's
    rows = [
        compared("five storeys of three bays", plain(), 1e-5),
        compared("five storeys, two planes, loads, dampers, P-delta", office(), 1e-5),
        compared("thirty bilinear storeys that bend", tower("bilinear"), 1e-5),
        compared("thirty Takeda storeys that bend; `Hysteretic`", tower("takeda"), 0.35),
    ]
    headings = (
        "Model",
        "tsuriai, each",
        "OpenSeesPy",
        "Batch",
        "One run",
        "Largest difference",
    )
    publish("speed.md", "frames", f"{table(headings, rows)}\n\n{note}")


if __name__ == "__main__":
    main()
