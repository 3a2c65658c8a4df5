"""The published test of the ductility index, repeated on FEMA P695's far-field records."""

import time
import warnings

import numpy as np

import tsuriai as ts
from common import fema_records, publish, table

# Crack, trilinear yield and bilinear yield points (kN, mm), and the concrete's strength (MPa).
SPECIMENS = {
    "CN": ((20.8, 1.49), (87.0, 20.9), (87.9, 18.7), 31.1),
    "CNG": ((21.2, 1.22), (95.7, 17.3), (97.2, 16.9), 30.8),
    "CNN": ((22.2, 1.71), (82.0, 18.6), (83.5, 17.8), 32.4),
}
AXIAL_RATIOS = np.arange(1, 9) * 0.05


def points(records, rule, post_yield=0.0, cracks=True):
    """Return every specimen's points, at each weight under each record."""
    found = []
    for crack, trilinear, bilinear, concrete in SPECIMENS.values():
        force, drift = trilinear if cracks else bilinear
        frame = {
            "rule": rule,
            "yield_force": force,
            "yield_drift": f"{drift} mm",
            "post_yield": post_yield,
        }
        if cracks:
            frame |= {"crack_force": crack[0], "crack_drift": f"{crack[1]} mm"}
        building = ts.Building(
            storeys=[ts.Storey(mass=1, height=2.1, frame=frame)], damping={"ratio": 0.05}
        )
        weights = AXIAL_RATIOS * 0.3**2 * concrete * 1000
        found += ts.ductility_study(building, records, strengths=force / weights, step=0.01).points
    return found


def safe(found):
    verdicts = [point.safe for point in found if point.safe is not None]
    return f"{np.mean(verdicts):.1%} of {len(verdicts):,}"


def multiples(found, base):
    pairs = [(p, b) for p, b in zip(found, base, strict=True) if b.ductility >= 1]
    ratios = [p.ductility / b.ductility for p, b in pairs if not p.collapsed]
    fallen = len(pairs) - len(ratios)
    return (
        f"{min(ratios):.2f} to {max(ratios):.2f}, mean {np.mean(ratios):.2f}"
        + f"; {fallen} collapse" * bool(fallen)
    )


def main():
    start = time.perf_counter()
    records = fema_records("farfield")
    with warnings.catch_warnings(action="ignore"):  # a record's own interval may be below 0.01 s
        base, softening = points(records, "takeda"), points(records, "takeda", post_yield=-0.05)
        origin, slip = points(records, "origin"), points(records, "slip")
        bilinear = points(records, "takeda", cracks=False)
    judged = [point for point in base if point.safe is not None]
    exponent, intercept = np.polyfit(
        *np.log([(100 * p.elastic_ve, 1 / p.index) for p in judged]).T, 1
    )
    larger = np.mean([b.ductility > t.ductility for b, t in zip(bilinear, base, strict=True)])
    rows = [
        (
            "Initial periods of CN",
            "0.20 to 0.57 s",
            f"{base[0].period:.2f} to {base[7].period:.2f} s",
        ),
        ("Safe points, degrading (Takeda)", "all but a few", safe(base)),
        ("Safe points, `post_yield` = −0.05", "", safe(softening)),
        ("Safe points, origin rule", "", safe(origin)),
        ("Safe points, slip rule", "", safe(slip)),
        ("Safe points, bilinear skeleton", "", safe(bilinear)),
        (
            "μ multiplied by `post_yield` = −0.05",
            "1.00 to 1.75, mean 1.14",
            multiples(softening, base),
        ),
        (
            "μ multiplied by the origin and slip rules",
            "1.00 to 3.68, mean 1.56",
            multiples(origin + slip, base * 2),
        ),
        ("The bilinear skeleton gives the larger μ", "yes", f"in {larger:.0%} of the runs"),
        (
            "1/F against the elastic VE, in cm/s",
            "32.8·VE^−1.1",
            f"{np.exp(intercept):.1f}·VE^−{-exponent:.2f}",
        ),
    ]
    note = (
        f"{5 * len(base):,} yielding runs and as many elastic ones took "
        f"{time.perf_counter() - start:.1f} s, reading the records included."
    )
    publish(
        "ductility-study.md", "study", f"{table(('Finding', 'Published', 'Here'), rows)}\n\n{note}"
    )


if __name__ == "__main__":
    main()
