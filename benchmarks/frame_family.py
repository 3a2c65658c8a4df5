"""A family of steel frames of rolled sections, each of which just passes the energy method."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import brentq

import tsuriai as ts
from common import G
from tsuriai.structure.frames.shapes import parse_shape
from tsuriai.structure.shear_distribution import shear_pattern

STOREY_COUNTS = (3, 6, 10, 15)
STOREY_HEIGHT = 4.0
FLOOR_LOAD = 8.0  # kN/m², for which the sections are chosen
BEAM_LOAD = 25.0  # kN/m
WEAK_FLOOR = 0.75  # of the strength that its beams should have
DAMPER_SHARE = 0.25  # of each storey's strength
STEEL = {"yield_strength": 325, "strength_factor": 1.1}

# The span in m, the number of bays, and the width of floor in m for which a plane is sized.
SPANS = {"short": (3.6, 4, 9.6), "usual": (6.4, 3, 9.6), "long": (12.8, 2, 9.6)}

# Sizes that Japanese mills roll and press, each list from the weakest.
BEAMS = """250x125x6x9 298x149x5.5x8 300x150x6.5x9 346x174x6x9 350x175x7x11 396x199x7x11
400x200x8x13 450x200x9x14 500x200x10x16 550x200x9x19 600x200x11x17 600x200x12x22 600x250x12x19
600x250x12x22 650x250x12x22 650x250x12x25 700x250x14x25 700x300x13x24 750x300x14x25 800x300x14x26
850x300x16x25 900x300x16x28 900x350x16x28 900x350x19x32 950x400x19x32 1000x400x19x36
1000x400x19x40"""
COLUMNS = """200x200x9 250x250x12 300x300x12 300x300x16 350x350x16 350x350x19 400x400x19 400x400x22
450x450x19 450x450x22 500x500x22 500x500x25 550x550x25 550x550x28 600x600x28 600x600x32 650x650x32
700x700x32 750x750x32 800x800x36 850x850x36"""


@dataclass(frozen=True)
class Kind:
    """One frame of the family."""

    storeys: int
    spans: str
    dampers: bool
    weak_floor: bool


KINDS = [Kind(*keys) for keys in product(STOREY_COUNTS, SPANS, (False, True), (False, True))]


def _strength(shape):
    return 1000 * np.prod(list(STEEL.values())) * parse_shape(shape).plastic_modulus


def _nearest(prefix, sizes, moment, *, at_least=False):
    shapes = [prefix + size for size in sizes.split()]
    enough = [shape for shape in shapes if _strength(shape) >= moment or not at_least]
    return min(enough or shapes[-1:], key=lambda shape: abs(np.log(_strength(shape) / moment)))


def _sized(kind):
    """Return a frame whose beams follow the pattern a·Ai, and whose columns are the stronger."""
    count, (span, bays, width) = kind.storeys, SPANS[kind.spans]
    period, weight = 0.03 * count * STOREY_HEIGHT, FLOOR_LOAD * span * bays * width
    pattern = shear_pattern(np.ones(count), period)
    shear = 0.3 * min(1, (4 / count) ** 0.5) * count * weight * pattern
    storey_moment = shear * STOREY_HEIGHT / 2
    moment = (storey_moment + np.append(storey_moment[1:], 0)) / (2 * bays)
    moment = np.maximum(moment, 1.1 * BEAM_LOAD * span**2 / 4 / WEAK_FLOOR)  # no hinge in the span
    beams = [_nearest("H-", BEAMS, each) for each in moment]
    strength = np.array([_strength(beam) for beam in beams])
    beside = np.maximum(strength, np.append(0, strength[:-1]))
    inner, outer = (
        [_nearest("box-", COLUMNS, times * each, at_least=True) for each in beside]
        for times in (1.5, 0.9)
    )
    if kind.weak_floor:
        beams[count // 4] = _nearest("H-", BEAMS, WEAK_FLOOR * strength[count // 4])
    beam_keys = {"detail": "scallop", "load": BEAM_LOAD, "stiffness_factor": 1.25}
    dampers = [
        {"rule": "bilinear", "yield_force": force, "yield_drift": STOREY_HEIGHT / 600}
        for force in DAMPER_SHARE / (1 - DAMPER_SHARE) * shear
    ]
    plane = {
        "spans": [span] * bays,
        "columns": [[a, *[b] * (bays - 1), a] for a, b in zip(outer, inner, strict=True)],
        "beams": [[beam] * bays for beam in beams],
    }
    return ts.Building(
        storeys=[
            {"mass": weight / G, "height": STOREY_HEIGHT, "damper": own if kind.dampers else None}
            for own in dampers
        ],
        planes=[plane],
        sections={shape: {"shape": shape, **STEEL} for shape in inner + outer}
        | {shape: {"shape": shape, **STEEL, **beam_keys} for shape in beams},
        energy_method={
            "procedure": "cyclic",
            "soil": 2,
            "period_factor": 1.2,
            "ai_period": period,
            "concentration": 4,
        },
    )


def _heavier(building, factor):
    storeys = [storey.replace(mass=factor * storey.mass) for storey in building.storeys]
    return building.replace(storeys=storeys)


def designed(kind, motion):
    """Return the frame with the mass at which its margin under a kind of motion is 1.

    Sections come in steps, so it is the share of the floors that a plane carries which is adjusted.
    """
    frame = _sized(kind).replace(energy_method={"motion": motion})
    springs = ts.pushover(frame).building  # which do not depend on that share

    def spare(factor):
        return ts.energy_method(_heavier(springs, factor)).margin - 1

    return _heavier(frame, brentq(spare, 0.05, 20, rtol=1e-3))
