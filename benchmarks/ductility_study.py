"""The published test of the ductility index, repeated on FEMA P695's far-field records.

With --write, it renews the tables and the picture of docs/ductility-study.md.
"""

import sys
import warnings

import numpy as np

import tsuriai as ts
from common import DOCS, fema_records, publish, table
from tsuriai.output.drawing.studies import ductility_figure
from tsuriai.output.drawing.style import save_figure
from tsuriai.studies.ductility import study_of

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
    return f"{100 * np.mean(verdicts):.1f} % of {len(verdicts):,}"


def multiples(found, base):
    pairs = [(p, b) for p, b in zip(found, base, strict=True) if b.ductility >= 1]
    ratios = [p.ductility / b.ductility for p, b in pairs if not p.collapsed]
    fallen = len(pairs) - len(ratios)
    return (
        f"{min(ratios):.2f} to {max(ratios):.2f}, mean {np.mean(ratios):.2f}"
        + f"; {fallen} collapse" * bool(fallen)
    )


def correlation(found, name):
    """Return the correlation of ln(1/F) with the logarithm of a point's VE."""
    pairs = [(getattr(point, name), 1 / point.index) for point in found if point.safe is not None]
    return f"{np.corrcoef(np.log(pairs).T)[0, 1]:.2f}".replace("-", "−")


def by_axial_ratio(found):
    """Return a table of the points by their weight, which varies fastest among them."""
    rows = []
    for index, axial_ratio in enumerate(AXIAL_RATIOS):
        own = found[index :: len(AXIAL_RATIOS)]
        periods = [point.period for point in own]
        least = min(point.index / point.formula for point in own if point.safe is not None)
        span = f"{min(periods):.2f} to {max(periods):.2f} s"
        rows.append((f"{axial_ratio:.2f}", span, safe(own), f"{least:.2f}"))
    return table(("n", "Initial periods", "Safe points", "Least F over the formula's"), rows)


def main():
    # The published study took the PGV of its 50 kine by plain integration.
    records = [one.scaled(0.5 / ts.measures(one).pgv_integral) for one in fema_records("farfield")]
    with warnings.catch_warnings(action="ignore"):  # a record's own interval may be below 0.01 s
        base, softening = points(records, "takeda"), points(records, "takeda", post_yield=-0.05)
        origin, slip = points(records, "origin"), points(records, "slip")
        bilinear = points(records, "takeda", cracks=False)
    study = study_of(base)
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
        ("The bilinear skeleton gives the larger μ", "yes", f"in {100 * larger:.1f} % of the runs"),
        (
            "1/F against the elastic VE, in cm/s",
            "32.8·VE^−1.1",
            f"{study.fit_coefficient:.1f}·VE^−{-study.fit_exponent:.2f}",
        ),
        ("Correlation of ln(1/F) with ln VE, elastic", "", correlation(base, "elastic_ve")),
        ("The same with the yielding oscillator's VE", "", correlation(base, "ve")),
    ]
    publish("ductility-study.md", "study", table(("Finding", "Published", "Here"), rows))
    publish("ductility-study.md", "weights", by_axial_ratio(base))
    if "--write" in sys.argv:
        save_figure(ductility_figure(study), DOCS / "pictures" / "ductility.png", force=True)


if __name__ == "__main__":
    main()
