"""Seeded frames of members."""

import numpy as np

import tsuriai as ts
from support import spring


def random_frame(seed):
    """Up to three storeys and two planes, with unequal spans, loads, setbacks and devices."""
    rng = np.random.default_rng(seed)
    count, rule = int(rng.integers(1, 4)), ["bilinear", "clough", "bilinear", "slip"][seed % 4]
    steel = {"yield_strength": 235, "strength_factor": 1.1, "post_yield": rng.uniform(0.01, 0.05)}
    sections = {
        "C1": {"shape": "box-350x350x12", **steel},
        "C2": {"inertia": 2.5e-4, "area": 0.012, "plastic_moment": 330},
        "G1": {"shape": "H-400x200x8x13", "detail": "scallop", "load": 20, "rule": rule, **steel},
        "G2": {"inertia": 3e-4, "plastic_moment": 280, "load": 12},
    }
    sections["G2"]["fatigue"] = {"ductility": 6, "exponent": 0.3}
    planes = []
    for _ in range(rng.integers(1, 3)):
        bays = int(rng.integers(1, 3))
        columns = rng.choice(["C1", "C2"], (count, bays + 1)).tolist()
        beams = rng.choice(["G1", "G2"], (count, bays)).tolist()
        if bays > 1 and count > 1 and rng.random() < 0.6:
            columns[-1][-1] = beams[-1][-1] = ""
        spans, alike = rng.uniform(4, 8, bays).tolist(), int(rng.integers(1, 4))
        planes.append({"spans": spans, "columns": columns, "beams": beams, "count": alike})
    mass = 60 * sum(plane["count"] * len(plane["spans"]) for plane in planes) / count**0.7
    curve = {"drift": 0.02, "cycles": 100, "exponent": 0.5}
    storeys = [
        ts.Storey(
            mass=mass * rng.uniform(0.8, 1.2),
            height=rng.uniform(3.5, 4.5),
            damper=spring("bilinear", mass / 2, 0.004, fatigue=curve)
            if rng.random() < 0.4
            else None,
            viscous={"coefficient": mass / 2} if rng.random() < 0.3 else None,
        )
        for _ in range(count)
    ]
    used = {name for plane in planes for row in plane["columns"] + plane["beams"] for name in row}
    return ts.Building(
        storeys=storeys,
        planes=planes,
        sections={name: keys for name, keys in sections.items() if name in used},
        p_delta=seed % 5 < 2,
        damping={
            "model": ["initial", "mass", "rayleigh"][seed % 3],
            "springs": ["frame", "all"][seed // 3 % 2],
        },
    )
