"""`tsuriai verify` under ten new waves, from start to exit, beside OpenSeesPy's ten runs."""

import numpy as np

import tsuriai as ts
from common import QUICK, best_times, command, publish, table
from peers import OpenSees

MODEL = "example:steel9"


def row(source):
    building = ts.read_model(MODEL)
    runs = ts.run_many(building, ts.read_records(source, building=building))
    steps = np.array([one.time[-1] for one in runs.records]) / runs.column("step")
    peers = [OpenSees(building, record) for record in runs.records]
    best = np.min([[peer.seconds() for peer in peers] for _ in range(2 if QUICK else 3)], axis=0)
    theirs = best.sum() / sum(peer.steps for peer in peers) * steps.sum()
    (ours,) = best_times(lambda: command("verify", MODEL, source), rounds=4 if QUICK else 7)
    return f"`verify {source}`", f"{ours:.2f} s", f"{theirs:.1f} s", f"**{theirs / ours:.1f} ×**"


def main():
    rows = [row(source) for source in ("wave:1-10", "assumed:1-10")]
    publish("speed.md", "waves", table(("Ten new waves", "Time", "OpenSeesPy", "Ratio"), rows))


if __name__ == "__main__":
    main()
