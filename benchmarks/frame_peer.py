"""A frame of members or a tower that bends in OpenSeesPy, as the smallest model that agrees."""

import itertools
import time

import numpy as np
import openseespy.opensees as ops

from common import STEP
from tsuriai.response.damping import dashpots
from tsuriai.structure.frames.members import End
from tsuriai.structure.stiffness import bends, network_of, p_delta_slopes

STIFFER = 10  # a hinge's first slope in OpenSees, over that of an end spring
SOLVERS = list(
    itertools.product(("ProfileSPD", "BandSPD", "SparseSYM"), ("Newton", "KrylovNewton"))
)


def seconds(work):
    """Return the processor's time, which other programs on the machine do not lengthen."""
    start = time.process_time()
    work()
    return time.process_time() - start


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
            times.append(self.seconds(1200))
        return SOLVERS[np.argmin(times)]

    def peak_drifts(self):
        self._build()
        sways = [[ops.nodeDisp(node, 1) for node in self.levels]]
        for _ in range(self.steps):
            assert ops.analyze(1, STEP) == 0
            sways.append([ops.nodeDisp(node, 1) for node in self.levels])
        return np.abs(np.diff(np.subtract(sways, sways[0]))).max(axis=0)
