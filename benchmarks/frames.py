"""Frames of members and a tower that bends, beside OpenSeesPy, with a check that the answers agree.

OpenSees gets the smallest model that gives the same answer, and the fastest of its solvers.
With --write, it renews its part of docs/speed.md.
"""

import itertools
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

import tsuriai as ts
from common import STEP, G, el_centro, publish, table, time_and_memory
from tsuriai.response.damping import dashpots
from tsuriai.structure.building import bends, network_of, p_delta_slopes
from tsuriai.structure.frames.members import End
from tsuriai.structure.model_text import model_text

RECORD = el_centro()
SCALES = np.linspace(1, 2.5, 64)  # on the record, for a batch
STIFFER = 10  # a hinge's first slope in OpenSees, over that of an end spring
SOLVERS = list(
    itertools.product(("ProfileSPD", "BandSPD", "SparseSYM"), ("Newton", "KrylovNewton"))
)


def seconds(work):
    """Return the processor's time, which other programs on the machine do not lengthen."""
    start = time.process_time()
    work()
    return time.process_time() - start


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


class OpenSees:
    """One analysis, timed over a single `analyze` call, with no recorder and no model building."""

    def __init__(self, building, record):
        self.building, self.record, self.solver = building, record, SOLVERS[0]
        self.steps = (record.samples - 1) * round(record.dt / STEP)
        self.floors = range(1, len(building.storeys) + 1)

    def _node(self, x, y, fixed):
        tag = next(self.tags)
        ops.node(tag, x, y)
        ops.fix(tag, *fixed)
        return tag

    def _material(self, name, *values):
        tag = next(self.tags)
        ops.uniaxialMaterial(name, tag, *values)
        return tag

    def _spring(self, spring):
        qy, dy, slope = spring.yield_force, spring.yield_drift, spring.post_yield
        if spring.rule == "bilinear":
            return self._material("Steel01", qy, qy / dy, slope)
        points = [spring.crack_force, spring.crack_drift, qy, dy, qy * (1 + 99 * slope), 100 * dy]
        return self._material("Hysteretic", *points, *np.negative(points), 1, 1, 0, 0, 0.4)

    def _between(self, below, above, material, direction):
        ops.element(
            "zeroLength", next(self.tags), below, above, "-mat", material, "-dir", direction
        )

    def _member(self, member, count, joints, levels):
        """Add an elastic member, less the flexibility of the stiff hinges at its ends."""
        section, length, nodes = member.section, member.length, []
        hinge, slope = STIFFER * member.end_stiffness, section.end_spring(1, 1).post_yield
        hardening = slope / (slope + STIFFER * (1 - slope))
        material = self._material("Steel01", count * section.strength, count * hinge, hardening)
        for floor, line in (End(member, 1).joint, End(member, 2).joint):
            joint = joints[floor, line]
            nodes.append(self._node(*ops.nodeCoord(joint), [not floor, not floor, 0]))
            if floor:
                ops.equalDOF(levels[floor], nodes[-1], 1)
                ops.equalDOF(joint, nodes[-1], 2)
            self._between(joint, nodes[-1], material, 3)
        sagging = 1 / (length / (2 * section.bending_stiffness) - 1 / hinge)
        swaying = 1 / (1 / member.end_stiffness - 1 / hinge)
        near, far = (swaying + sagging) * length / 2, (swaying - sagging) * length / 2
        area = section.axial_stiffness if member.kind == "column" else 1.0
        ops.element("ModElasticBeam2d", next(self.tags), *nodes, area, count, 1, near, near, far, 1)
        for node, sign in zip(nodes, (1, -1), strict=True) if member.load else ():
            moment = sign * sagging * member.load_rotation
            ops.load(node, 0, -count * member.load * length / 2, -count * moment)

    def _frame(self, heights):
        levels = [self._node(0, 0, [floor == 0, 1, 1]) for floor in range(len(heights))]
        ops.timeSeries("Constant", 2)
        ops.pattern("Plain", 2, 2)
        for plane, hinges in zip(
            self.building.planes, network_of(self.building).planes, strict=True
        ):
            joints, lines = {}, np.cumsum([0, *plane.spans])
            for floor, line in sorted({end.joint for end in hinges.ends}):
                joints[floor, line] = self._node(lines[line - 1], heights[floor], [not floor] * 3)
                if floor:
                    ops.equalDOF(levels[floor], joints[floor, line], 1)
            for end in hinges.ends[::2]:
                self._member(end.member, plane.count, joints, levels)
        self._analysis("Static", "LoadControl", 1)
        assert ops.analyze(1) == 0
        ops.loadConst("-time", 0)
        ops.wipeAnalysis()
        damping, p_delta = dashpots(self.building), p_delta_slopes(self.building)
        for index, storey in enumerate(self.building.storeys):
            linear = self._material("Elastic", p_delta[index], damping.across_storey[index])
            for material in (linear, *map(self._spring, storey.dampers)):
                self._between(levels[index], levels[index + 1], material, 1)
        ops.rayleigh(damping.to_ground[0] / self.building.storeys[0].mass, 0, 0, 0)
        return levels

    def _tower(self, heights):
        levels = [self._node(0, y, [y == 0, 1, y == 0]) for y in heights]
        for index, storey in enumerate(self.building.storeys):
            bending = self._material("Elastic", storey.bending_stiffness / storey.height)
            springs = "-mat", self._spring(storey.frame), bending, "-dir", 2, 3, "-doRayleigh"
            ops.element("twoNodeLink", next(self.tags), *levels[index : index + 2], *springs)
        factor, tangent = (
            dashpots(self.building).bending_factor[0],
            self.building.damping.model == "tangent",
        )
        ops.rayleigh(0, 0, 0 if tangent else factor, factor if tangent else 0)
        return levels

    def _analysis(self, kind, *integrator):
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system(self.solver[0])
        # On the unbalance, a step that stays on its branch ends after one solve: the fastest test.
        ops.test("NormUnbalance", 1e-6 * sum(storey.mass for storey in self.building.storeys), 200)
        ops.algorithm(self.solver[1])
        ops.integrator(*integrator)
        ops.analysis(kind)

    def _build(self):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        self.tags, ground = itertools.count(1), self.record.acceleration.tolist()
        heights = np.cumsum([0, *(storey.height for storey in self.building.storeys)]).tolist()
        self.levels = self._tower(heights) if bends(self.building) else self._frame(heights)
        for node, storey in zip(self.levels[1:], self.building.storeys, strict=True):
            ops.mass(node, storey.mass, 0, 0)
        for node in ops.getNodeTags():  # at rest and in equilibrium
            if ops.nodeCoord(node, 2) or node in self.levels[1:]:
                ops.setNodeAccel(node, 1, -ground[0], "-commit")
        ops.timeSeries("Path", 1, "-dt", self.record.dt, "-values", *ground, ground[-1])
        ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
        self._analysis("Transient", "Newmark", 0.5, 0.25)

    def seconds(self, steps=None):
        self._build()
        codes = []
        elapsed = seconds(lambda: codes.append(ops.analyze(steps or self.steps, STEP)))
        return elapsed if codes == [0] else np.inf

    def fastest_solver(self):
        times = []
        for self.solver in SOLVERS:
            times.append(min(self.seconds(1500) for _ in range(2)))
        return SOLVERS[np.argmin(times)]

    def peak_drifts(self):
        self._build()
        sways = [[ops.nodeDisp(node, 1) for node in self.levels]]
        for _ in range(self.steps):
            assert ops.analyze(1, STEP) == 0
            sways.append([ops.nodeDisp(node, 1) for node in self.levels])
        return np.abs(np.diff(np.subtract(sways, sways[0]))).max(axis=0)


def compared(name, building, most, rounds=3):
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
        elapsed, memory = min(time_and_memory("run", path, *options) for _ in range(2))
    return (
        "On 20 storeys with six different planes of six bays (3,120 ends), `tsuriai run` takes "
        f"{elapsed:.1f} s and {memory:.0f} MB for that record at 75 kine, with the step checked."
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
