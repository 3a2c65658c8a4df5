"""Was the test fair? The records' level, energy and cycles beside what the method assumes."""

import numpy as np

from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..closed_form.energy_result import EnergyMethod
from ..structure.building import Building
from .comparison import VerifiedBatch
from .summary import geometric_mean

FAIR_LEVELS = (0.8, 1.25)  # of the records together
_FAIR_SPREAD = 2.0  # the strongest record over the weakest
_ASSUMED_DAMPING = 0.05
_FAR_MORE = 1.3  # of energy or of cycles


def _level(level: float, each: FloatArray) -> Phrase:
    least, most = each.min(), each.max()
    shown = f"{level:.2f}" + (f" ({least:.2f}–{most:.2f})" if most - least > 0.05 else "")
    if level < FAIR_LEVELS[0]:
        template = (
            "The records' level is {level}: they are weaker than the design earthquake, so "
            "the method looks safer than it is. --match scales each to level 1."
        )
    elif level > FAIR_LEVELS[1]:
        template = (
            "The records' level is {level}: they are stronger than the design earthquake, which "
            "is no fair test of the method. --match gives one, but no check against these motions."
        )
    elif most > _FAIR_SPREAD * least:
        template = (
            "The records' level is {level}: only on average are they as strong as the design "
            "earthquake. --match scales each to level 1."
        )
    else:
        template = "The records' level is {level}: as strong as the design earthquake."
    return Phrase(template, level=shown)


def _more_energy(energy: float, damping: float) -> Phrase:
    template = "Their damage energy ED is {energy:.1f} times the code's."
    if damping < _ASSUMED_DAMPING:
        template = (
            "Their damage energy ED is {energy:.1f} times the code's. The method assumes about 5 % "
            "damping, and the model has {damping:g} %; --damping 0.05 would test only the method."
        )
    return Phrase(template, energy=energy, damping=round(100 * damping, 6))


def fairness_sentences(
    building: Building, method: EnergyMethod, runs: VerifiedBatch, level: float
) -> list[Phrase]:
    """Return the records' level, and whether they bring far more energy or cycles than assumed."""
    if np.isnan(level):
        return []
    sentences = [_level(level, runs.level)]
    if method.isolation:
        return sentences
    if FAIR_LEVELS[0] <= level <= FAIR_LEVELS[1]:
        energy = float(geometric_mean(runs.damage_ratio) / level**2)
        if energy > _FAR_MORE:
            sentences.append(_more_energy(energy, building.damping.ratio))
    if (cycles := runs.cycle_factor.mean()) > _FAR_MORE * method.cycle_factor:
        template = (
            "Their cycle factor is {cycles:.1f}, where the method takes {assumed:.3g}; "
            "--cycle-factor records checks for that."
        )
        sentences.append(Phrase(template, cycles=cycles, assumed=method.cycle_factor))
    return sentences
