"""Does doubling q and sNe predict a design earthquake that comes twice?

python benchmarks/validation_sequences.py [--write]
"""

import warnings

import numpy as np

import tsuriai as ts
from common import publish, table
from validation import EXAMPLES, assumed, at_largest_drift, geometric_mean


def row(example, name):
    building, waves = ts.read_model(f"example:{example}"), assumed(example)
    same = [ts.sequence([wave, wave]) for wave in waves]
    other = [ts.sequence([wave, waves[index - 1]]) for index, wave in enumerate(waves)]
    results = [
        ts.verify(building, records, match=True, damping=0.05) for records in (waves, other, same)
    ]

    def each(figure):
        return ", ".join(map(figure, results))

    return (
        name,
        each(lambda result: f"{geometric_mean(result.column('damage_ratio')):.2f}"),
        each(lambda result: f"{geometric_mean(at_largest_drift([result]))[0]:.2f}"),
        each(lambda result: f"{np.mean(result.column('within_limits')):.0%}"),
        each(lambda result: f"{result.energy_method.margin:.2f}"),
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", ts.InputWarning)
    headings = ["Building", "ED over the code's", "Largest drift ratio", "Holds in", "Margin"]
    publish(
        "validation.md", "sequences", table(headings, [row(*item) for item in EXAMPLES.items()])
    )
