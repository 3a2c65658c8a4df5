"""What runs do to a frame's members: which ends break, and how near the others come."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..base.phrases import Phrase, verbatim
from ..base.results import BoolArray, FloatArray, IntArray
from ..closed_form.member_limits import limit_ductilities
from ..response.limits import Usages
from ..response.runs import RunBatch
from ..structure.building import Building
from ..structure.frames.members import End
from ..structure.stiffness import network_of
from ..structure.storey_names import storey_called

_PLACES = {
    "left": "the left end of beam {position} ({name}) in {storey}, plane {plane}",
    "right": "the right end of beam {position} ({name}) in {storey}, plane {plane}",
    "bottom": "the foot of column {position} ({name}) in {storey}, plane {plane}",
    "top": "the top of column {position} ({name}) in {storey}, plane {plane}",
}
_BREAKS = {
    "beam": "A beam end BREAKS in {count:,} of {runs}.",
    "base": "A column base BREAKS in {count:,} of {runs}.",
    "column": "A column end above the base BREAKS in {count:,} of {runs}.",
}


def count_of(runs: int) -> Phrase:
    """Return "1 run" or "20 runs"."""
    return Phrase("{count:,} runs" if runs != 1 else "1 run", count=runs)


def known_usages(runs: RunBatch) -> Usages:
    """Return the usages of a frame's runs, leaving out the ends that have no fatigue curve."""
    return replace(runs.usage, member_damage=np.fmax(runs.beam_damage, runs.column_damage))


@dataclass(frozen=True)
class MemberEnds:
    """The ends of a frame of members in its runs. Arrays have a row a run and a column an end."""

    building: Building
    ends: tuple[End, ...]
    ductility: FloatArray
    damage: FloatArray  # NaN without a fatigue curve
    limit_ductility: FloatArray  # one row, at the building's own cycle factor

    @classmethod
    def of(cls, building: Building, runs: RunBatch) -> "MemberEnds | None":
        """Return the ends, or None unless every run is of a frame with this building's members."""
        if not (building.planes and (network := network_of(building))):
            return None
        places = np.array(
            [(e.member.plane, e.member.storey, e.member.position) for e in network.ends]
        )
        found = runs.ends.plane, runs.ends.storey, runs.ends.position
        if found[0].shape[1] != len(places) or (np.dstack(found) != places).any():
            return None  # a list of frames that are laid out differently
        limits = limit_ductilities(network, building.energy_method.stated_cycle_factor)
        return cls(building, network.ends, runs.ends.ductility, runs.ends.damage, limits)

    @property
    def broken(self) -> BoolArray:
        """Where Miner's sum is above 1."""
        return self.damage > 1

    @property
    def unjudged(self) -> BoolArray:
        """Where an end yields that has no fatigue curve to be judged by."""
        return np.isnan(self.damage) & (self.ductility > 1)

    @property
    def ductility_usage(self) -> FloatArray:
        """The peak ductility over the limit ductility."""
        return self.ductility / self.limit_ductility

    def by_storey(self, values: FloatArray) -> FloatArray:
        """Return the largest value of each storey's ends, for each run."""
        storey = np.array([end.member.storey for end in self.ends])
        largest = [
            np.fmax.reduce(values[:, storey == number], axis=1, initial=np.nan)
            for number in range(1, len(self.building.storeys) + 1)
        ]
        return np.transpose(largest)

    def worst(self) -> IntArray:
        """Return the ends from the worst down: by runs that break them, damage, then ductility."""
        damage = np.nan_to_num(self.damage.max(axis=0), nan=-1)
        return np.lexsort((self.ductility.max(axis=0), damage, self.broken.sum(axis=0)))[::-1]

    def place(self, index: int) -> Phrase:
        """Return where an end is, in words."""
        member = self.ends[index].member
        return Phrase(
            _PLACES[self.ends[index].side],
            position=member.position,
            name=verbatim(member.name),
            storey=storey_called(self.building, member.storey),
            plane=member.plane,
        )

    def sentences(self) -> list[Phrase]:
        """Return whether an end breaks, which one and in how many runs, and what is not known."""
        return [*self._breaks(), *self._worst_end(), *self._unjudged(), *self._ductility()]

    def _breaks(self) -> Iterator[Phrase]:
        kinds = np.array([end.member.kind if end.joint[0] else "base" for end in self.ends])
        runs = count_of(len(self.damage))
        for kind in _BREAKS:
            if count := int(self.broken[:, kinds == kind].any(axis=1).sum()):
                yield Phrase(_BREAKS[kind], count=count, runs=runs)
        if not self.broken.any() and not np.isnan(self.damage).all():
            yield Phrase(
                "No end that has a fatigue curve breaks."
                if self.unjudged.any()
                else "No beam end or column base breaks."
            )
        elif not (self.broken.any() or self.unjudged.any()):
            yield Phrase("No end yields.")

    def _worst_end(self) -> Iterator[Phrase]:
        index = int(self.worst()[0])
        damage, breaks = self.damage[:, index].max(), int(self.broken[:, index].sum())
        if not np.isnan(damage):
            template = (
                "The worst is {end}: it breaks in {runs}, and its Miner's sum reaches {damage:.2f}."
                if breaks
                else "The largest Miner's sum is {damage:.3f}, at {end}."
            )
            yield Phrase(template, end=self.place(index), runs=count_of(breaks), damage=damage)

    def _unjudged(self) -> Iterator[Phrase]:
        if self.unjudged.any():
            ductility = np.where(self.unjudged, self.ductility, 0).max(axis=0)
            yield Phrase(
                "The frame is NOT shown to hold in {count:,} of {runs}: ends without a fatigue "
                "curve yield, such as {end}, to a ductility of {ductility:.2f}. Give such a "
                "section a detail, a box shape or its own fatigue.",
                count=int(self.unjudged.any(axis=1).sum()),
                runs=count_of(len(self.damage)),
                end=self.place(int(ductility.argmax())),
                ductility=ductility.max(),
            )

    def _ductility(self) -> Iterator[Phrase]:
        """Miner's sum is lenient with one long push, which the peak ductility shows."""
        usage = np.nan_to_num(self.ductility_usage)
        if count := int((usage > 1).any(axis=1).sum()):
            yield Phrase(
                "An end's peak ductility passes its limit ductility in {runs}, by up to "
                "{usage:.2f} times; Miner's sum is lenient with one long push.",
                runs=count_of(count),
                usage=usage.max(),
            )
        elif usage.any():
            template = "The peak ductility reaches {usage:.2f} of an end's limit ductility."
            yield Phrase(template, usage=usage.max())
