"""What a simulated wave costs, beside one OpenSeesPy run of the nine-storey example under it."""

import numpy as np

import tsuriai as ts
from common import command, publish, seconds, table
from peers import OpenSees

BUILDING = ts.read_model("example:steel9")
SEEDS = range(1, 11)
# Each source of records, and the arguments with which Python makes the same waves.
SOURCES = {
    "wave:1-10": {},
    "assumed:1-10": {"target": "energy", "cycle_factor": 1.0},
}


def one_wave(seed, options, rounds=3):
    """Return a wave, the best time to make it on one core, and OpenSeesPy's best time under it."""

    def make():
        return ts.wave(building=BUILDING, seed=seed, **options)

    wave = make()
    assert wave.ok
    peer = OpenSees(BUILDING, wave.record)
    times = np.min([[seconds(make), peer.seconds()] for _ in range(rounds)], axis=0)
    return wave, *times


def row(source, options):
    waves, ours, theirs = zip(*(one_wave(seed, options) for seed in SEEDS), strict=True)
    whole = min(seconds(lambda: command("verify", "example:steel9", source)) for _ in range(3))
    return [
        f"`{source}`",
        f"{waves[0].duration:g} s",
        f"{np.mean(ours):.3f} s",
        f"{np.mean(theirs):.3f} s",
        f"{np.mean(ours) / np.mean(theirs):.1f}",
        f"{np.mean([wave.min_ratio for wave in waves]):.3f}",
        f"{np.mean([wave.cov for wave in waves]):.3f}",
        f"{whole:.1f} s",
    ]


def main():
    headings = [
        "Waves",
        "Length",
        "Making one, on one core",
        "One OpenSeesPy run under it",
        "Ratio",
        "Smallest ratio to the target",
        "Coefficient of variation",
        "`verify example:steel9` with all ten",
    ]
    rows = [row(source, options) for source, options in SOURCES.items()]
    publish("speed.md", "waves", table(headings, rows))


if __name__ == "__main__":
    main()
