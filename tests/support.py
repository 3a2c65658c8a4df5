"""Reference data, and models that several tests share."""

import importlib.util
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from tsuriai.output.documents import document
from tsuriai.structure.rules import RULES

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
G = 9.80665
CRACK = {rule.name: rule.crack for rule in RULES.values()}
NEEDED = {  # the keys that have no default
    "hardening": {"isotropic_share": 0.4},
    "flag": {"flag_height": 0.6},
    "deteriorating": {"cap_ductility": 6, "post_cap": -0.02, "energy_capacity": 2000},
}
RULE_NAMES = [name for name in RULES if name not in NEEDED]  # whose name alone will do
TSURIAI = [sys.executable, "-m", "tsuriai"]

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the reference data in ../shared are absent"
)


def _has_opensees():
    if importlib.util.find_spec("openseespy") is None:
        return False
    return python("import openseespy.opensees", check=False).returncode == 0


def python(code, check=True, **options):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, check=check, **options)


needs_opensees = pytest.mark.skipif(not _has_opensees(), reason="OpenSeesPy does not import")


def shared_cases(name):
    """Return a reference file's cases as test parameters, or one that skips."""
    if not SHARED.is_dir():
        return [pytest.param(None, None, marks=needs_shared)]
    content = json.loads((SHARED / name).read_text(encoding="utf-8"))
    pairs = content.items() if isinstance(content, dict) else [(c["file"], c) for c in content]
    return [pytest.param(key, case, id=key) for key, case in pairs]


def spring(rule, force=100.0, drift=0.01, cracked=None, **more):
    more = NEEDED.get(rule, {}) | more
    if CRACK[rule] == "always" or (cracked and CRACK[rule] == "optional"):
        more |= {"crack_force": force / 3, "crack_drift": drift / 10}
    return ts.Spring(rule=rule, yield_force=force, yield_drift=drift, **more)


def one_storey(frame, mass=50.0, damper=None, **more):
    return ts.Building(storeys=[ts.Storey(mass=mass, height=3, frame=frame, damper=damper)], **more)


def two_storeys(**settings):
    """a = 1 and 0.25, so with T = 1 s, Ai = 1 and 1.875, and a·Ai = 1 and 0.46875."""
    lower = ts.Storey(
        mass=75,
        height=3,
        frame=spring("bilinear", 300, 0.02),
        damper=spring("bilinear", 100, 0.004),
    )
    upper = ts.Storey(mass=25, height=3, frame=spring("bilinear", 150, 0.01))
    return ts.Building(
        storeys=[lower, upper], energy_method={"velocity": 1, "ai_period": 1} | settings
    )


def random_building(seed, rules=RULE_NAMES, cracks=True, softening=False):
    rng = np.random.default_rng(seed)
    count, storeys = rng.integers(1, 7), []
    for level in range(count):
        force = rng.uniform(1.5, 3.5) * 200 * (count - level) ** 0.7
        rule = str(rng.choice(rules))
        slope = 0 if rule == "elastic" else rng.uniform(-0.05 * softening, 0.1)
        cracked = rng.random() < 0.5 and (cracks or rule != "clough")
        frame = spring(rule, force, rng.uniform(0.008, 0.02), cracked, post_yield=slope)
        damper = spring("bilinear", 0.3 * force, 0.002) if rng.random() < 0.5 else None
        storeys.append(
            ts.Storey(mass=rng.uniform(150, 250), height=3.5, frame=frame, damper=damper)
        )
    damping = {
        "ratio": rng.uniform(0.01, 0.05),
        "model": ["initial", "tangent", "mass", "rayleigh"][seed % 4],
        "springs": ["frame", "all"][seed // 4 % 2],
    }
    return ts.Building(storeys=storeys, damping=damping, p_delta=seed % 3 == 0)


def same(first, second):
    """Return whether two results agree to the last bit."""
    return document(first) == document(second)
