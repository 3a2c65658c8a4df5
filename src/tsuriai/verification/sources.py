"""Reading records in Python, from every source that the commands take."""

from __future__ import annotations

import inspect
import os
import re
from collections.abc import Callable, Iterable
from typing import Any, Literal, ParamSpec

from ..base.errors import InputError
from ..base.phrases import first_few
from ..closed_form.balance import Balance
from ..motion.arguments import as_records
from ..motion.options import RecordOptions
from ..motion.reading import Source
from ..motion.record import Record
from ..structure.building import Building, optional_building
from .site_records import SiteReader

_P = ParamSpec("_P")


def read_records(
    source: Source | Iterable[Source],
    *,
    building: Building | None = None,
    component: str | int | None = None,
    unit: str | None = None,
    dt: float | str | None = None,
    wrapped: bool = False,
    overrule: bool = False,
    trim: tuple[float, float] | str | None = None,
    baseline: bool = False,
    band: tuple[float, float] | str | None = None,
    pad: float | str | None = None,
    scale: float | None = None,
    pga: float | str | None = None,
    pgv: float | str | None = None,
    pgv_method: Literal["pendulum", "integral"] = "pendulum",
    match: bool = False,
    repeat: int | None = None,
    gap: float | str | None = None,
) -> list[Record]:
    """Read every horizontal component of a source of ground motions (地震波).

    Parameters
    ----------
    source : str or path, or a list of them
        A file, a folder, an archive, a suite of records in TOML, `sample:NAME`, simulated waves
        such as `wave:soil=2,seed=1-5`, or `assumed:1-20`.
    building : Building, optional
        The model whose site or design earthquake `wave:`, `assumed:` and `match` take.
    component : str or int, optional
        A name such as "NS", a number from 1 among a file's accelerations, or for KiK-net
        "surface" or "borehole". By default, all that is horizontal.
    unit : str, optional
        The unit of the samples, such as "gal", "g" or "m/s2", if the file states none.
    dt : float, optional
        The sampling interval in s, if the file states none.
    wrapped : bool, default False
        Whether a table's values run on from line to line.
    overrule : bool, default False
        Whether `unit` and `dt` may contradict the file, and its samples its header.
    trim : (float, float), optional
        Keep only this span, in s from the first sample.
    baseline : bool, default False
        Whether to remove the straight line of acceleration that best explains the velocity.
    band : (float, float), optional
        Filter to this band, in Hz.
    pad : float, optional
        Add zeros for so many s.
    scale, pga, pgv : float or str, optional
        At most one of a factor, a peak acceleration in m/s² (or "400 gal") and a peak velocity
        in m/s (or "50 kine"). Scaling comes after the four steps above.
    pgv_method : {"pendulum", "integral"}, default "pendulum"
        How the peak velocity is measured: by a pendulum of 10 s, or by plain integration.
    match : bool, default False
        Whether to scale each record to level 1, the design earthquake of `building`.
    repeat : int, optional
        Make each record a `sequence` of itself, so many times over.
    gap : float, default 30
        The rest between those events, in s.

    Returns
    -------
    list of Record
        In m/s², in the order of the files' names and of the components in each.

    Raises
    ------
    InputError
        If a file is damaged, or leaves its unit or interval open, or contradicts an option.
    """
    options = RecordOptions().replace(
        component=component,
        unit=unit,
        dt=dt,
        wrapped=wrapped,
        overrule=overrule,
        trim=trim,
        baseline=baseline,
        band=band,
        pad=pad,
        scale=scale,
        pga=pga,
        pgv=pgv,
        pgv_method=pgv_method,
        match=match,
        repeat=repeat,
        gap=gap,
    )
    sources = _listed(source)
    if not sources or not all(isinstance(each, str | os.PathLike) for each in sources):
        raise InputError("give the name of a source of records, or a list of such names.")
    return SiteReader(optional_building(building)).read_all(sources, options)


def records_or_sources(
    given: object, building: Building | None, balance: Balance | None = None
) -> tuple[Record, ...]:
    """Return one record or several as a tuple, and read any names of sources among them."""
    reader = SiteReader(building, balance)
    records: list[object] = []
    for item in _listed(given):
        is_source = isinstance(item, str | os.PathLike)
        records += reader.read(item, RecordOptions()) if is_source else [item]
    return as_records(records)


def _listed(given: object) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _with_the_arguments_of(model: Callable[_P, object]) -> Callable[..., Callable[_P, Record]]:
    """Return a decorator by which `help` and type checkers see the arguments of `model`."""

    def decorate(function: Callable[..., Record]) -> Callable[_P, Record]:
        signature = inspect.signature(model).replace(return_annotation="Record")
        vars(function)["__signature__"] = signature
        parameters = re.search(r"(?s)Parameters\n.*?\n\n", inspect.getdoc(model) or "")
        function.__doc__ = f"{inspect.getdoc(function)}\n\n{parameters[0] if parameters else ''}"
        return function

    return decorate


@_with_the_arguments_of(read_records)
def read_record(source: Source, **options: Any) -> Record:
    """Read one component of a ground motion (地震波), in m/s².

    It takes the arguments of `read_records`, and needs `component` if the source holds several
    horizontal ones.
    """
    records = read_records(source, **options)
    if len(records) > 1:
        names = first_few([record.component or record.name for record in records], 20)
        raise InputError(
            f"there are {len(records)} horizontal components ({names}); choose one with "
            "component=, or take them all with read_records.",
            source,
        )
    return records[0]
