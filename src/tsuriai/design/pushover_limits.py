"""A storey's limit drift δs (限界層間変形): where its first member reaches its limit ductility."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from ..base.errors import InputError, at, number, unknown
from ..base.results import FloatArray
from ..base.units import plain, quantity
from ..closed_form.equal_area import drift_at
from ..structure.limit_table import MOTIONS
from .pushover_table import Curve, step_back

END_OF_CURVE = "the end of the curve"

MemberLimit = float | dict[str, float] | None  # one ductility, or one for each kind of motion


class Limit(NamedTuple):
    """A limit drift in m, and what sets it."""

    drift: float
    cause: str


class _Member(NamedTuple):
    key: str
    cause: str
    ductility: FloatArray | None
    limit: MemberLimit


def member_limit(name: str, given: object) -> MemberLimit:
    """Return a limit ductility from a number, a dict by motion, or text like "3.29/3.62/2.49"."""
    with at(name):
        if isinstance(given, str) and "/" in plain(given):
            parts = plain(given).split("/")
            if len(parts) != len(MOTIONS):
                raise InputError(f"give one ductility, or three as {'/'.join(MOTIONS)}.")
            given = dict(zip(MOTIONS, parts, strict=True))
        if not isinstance(given, Mapping):
            return None if given is None else number("it", quantity(given), above=0)
        if strangers := given.keys() - MOTIONS.keys():
            raise unknown("motion", strangers.pop(), MOTIONS)
        if len(given) != len(MOTIONS):
            raise InputError(f"give a ductility for each of {', '.join(MOTIONS)}.")
        limits = {motion: number(motion, quantity(given[motion]), above=0) for motion in MOTIONS}
        if not limits["near-fault"] >= limits["standard"] >= limits["long-duration"]:
            raise InputError(f"more cycles cannot raise a limit; the order is {'/'.join(MOTIONS)}.")
        return limits


@dataclass(frozen=True)
class StoreyLimits:
    """What may set a storey's limit drift: its members' limit ductilities, and a drift in m."""

    beam: MemberLimit
    column: MemberLimit
    drift: float | None

    def of_members_in(self, curve: Curve) -> Self:
        """Return these limits without those of members for which the curve has no ductility."""
        return replace(
            self,
            beam=None if curve.beam_ductility is None else self.beam,
            column=None if curve.column_ductility is None else self.column,
        )

    def on(self, curve: Curve) -> dict[str, Limit]:
        """Return the limit for each kind of motion, or one limit under the key ""."""
        members = [
            _Member("beam", "beam end", curve.beam_ductility, self.beam),
            _Member("column", "column base", curve.column_ductility, self.column),
        ]
        members = [member for member in members if member.ductility is not None]
        for member in members:
            if member.limit is None:
                cause = f"the table has {member.key}_ductility; give its limit with "
                raise InputError(f"{cause}--{member.key}-limit.")
        if not members and self.drift is None:
            cause = "nothing sets the limit drift; give --limit-drift, or member ductilities."
            raise InputError(cause)
        tabled = {isinstance(member.limit, dict) for member in members}
        if len(tabled) > 1:
            raise InputError("give both members' limits by kind of motion, or neither.")
        motions = list(MOTIONS) if True in tabled else [""]
        return {motion: self._first_reached(curve, members, motion) for motion in motions}

    def _first_reached(self, curve: Curve, members: list[_Member], motion: str) -> Limit:
        end = float(curve.drift[-1])
        found = [Limit(self.drift, "the given limit")] if self.drift else []
        for _, cause, ductility, limits in members:
            limit = limits[motion] if isinstance(limits, dict) else limits
            if limit and ductility is not None and ductility.max() >= limit:
                found.append(Limit(drift_at(limit, curve.drift, ductility), cause))
        first = min(found, default=Limit(end, END_OF_CURVE))
        if curve.turns_back and (not found or first.drift > end * (1 + 1e-9)):
            raise step_back(curve.turns_back)
        if first.drift > end * (1 + 1e-9):
            raise InputError(
                f"the curve ends at {end:g} m, before the limit drift of {first.drift:g} m; "
                "push further, or lower the limit."
            )
        return first
