"""Sources of records that depend on a building's site."""

import re
from typing import Any

from ..base.errors import InputError, at, warn
from ..motion.options import RecordOptions
from ..motion.reading import Reader, Source, finished
from ..motion.record import Record
from ..motion.waves import WaveRequest, wave
from ..structure.building import Building

_MOST_WAVES = 1000


class SiteReader(Reader):
    """Also reads `wave:1-5` and `wave:soil=2,seed=3`: waves for a building's site, by seed."""

    def __init__(self, building: Building | None = None) -> None:
        self.building = building

    def read(self, source: Source, options: RecordOptions, *, nested: bool = False) -> list[Record]:
        """Return the records of any source."""
        if not str(source).startswith("wave:"):
            return super().read(source, options, nested=nested)
        with at(source):
            waves = [wave(**dict(request)) for request in self._requests(str(source)[5:])]
            for made in waves:
                if not made.ok:
                    warn(f"{made.name} misses the acceptance figures; try another seed.")
            return [finished(made.record, options) for made in waves]

    def _requests(self, text: str) -> list[WaveRequest]:
        given: dict[str, Any] = {}
        for part in filter(None, text.split(",")):
            key, _, item = part.rpartition("=")
            given[key or "seed"] = item
        seeds = re.fullmatch(r"(\d+)(?:-(\d+))?", given.pop("seed", "1"))
        if not seeds or not 0 <= int(seeds[2] or seeds[1]) - int(seeds[1]) < _MOST_WAVES:
            raise InputError(f"expected a seed or up to {_MOST_WAVES} seeds, such as wave:1-5.")
        if self.building:
            site = self.building.energy_method
            if not given.keys() & {"soil", "gs"}:
                if not (site.soil or site.gs):
                    raise InputError(
                        "the model states no soil; name one, as in wave:soil=2,seed=1."
                    )
                given |= {"soil": site.soil, "gs": site.gs}
            given.setdefault("zone", site.zone)
        first, last = int(seeds[1]), int(seeds[2] or seeds[1])
        return [WaveRequest(**given, seed=seed) for seed in range(first, last + 1)]
