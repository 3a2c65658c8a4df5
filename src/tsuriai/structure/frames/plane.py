"""A plane frame (構面): its spans, and the section of each member."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from ...base.errors import InputError
from ...base.schema import Checked, Length, Quantity, keywords, measured

Row = tuple[str, ...]


class Plane(Checked):
    """A plane frame (構面) on fixed bases, a [[plane]] table of a model file.

    Parameters
    ----------
    spans : list of float or str
        The spans in m, from left to right.
    columns, beams : list of list of str
        The names of the members' sections: a row for each storey, lowest first. A storey's beams
        are those of the floor on top of it. "" leaves a member out.
    count : int, default 1
        How many such planes the building has.
    """

    spans: tuple[Length, ...]
    columns: tuple[Row, ...]
    beams: tuple[Row, ...]
    count: Annotated[int, Field(ge=1, le=1000), measured(None)] = 1

    @keywords
    def __init__(
        self,
        *,
        spans: Sequence[Quantity],
        columns: Sequence[Sequence[str]],
        beams: Sequence[Sequence[str]],
        count: int = 1,
    ) -> None: ...

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        given = {
            k: item.tolist() if isinstance(item, np.ndarray) else item for k, item in given.items()
        }
        for key in ("columns", "beams"):
            rows = given.get(key)
            for number, row in enumerate(rows if isinstance(rows, list | tuple) else (), 1):
                if not (isinstance(row, list | tuple) and all(isinstance(n, str) for n in row)):
                    raise InputError(
                        f'a row of {key} must be a list of names in quotes, such as ["A", "B"], '
                        f"not {row!r}.",
                        f"storey {number}",
                    )
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        bays = len(self.spans)
        if not bays:
            raise InputError("spans is empty; give at least one.")
        for key, rows, needed in (("columns", self.columns, bays + 1), ("beams", self.beams, bays)):
            for number, row in enumerate(rows, 1):
                if len(row) != needed:
                    raise InputError(
                        f"the row of {key} has {len(row)} names, but the spans need {needed}; "
                        'write "" for a member that is left out.',
                        f"storey {number}",
                    )
        return self
