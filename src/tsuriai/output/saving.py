"""Saving any result that is worth keeping, and loading it again."""

import os
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import h5py

from ..base.batches import field_types
from ..base.errors import InputError
from ..base.results import Result, Several
from ..motion.selection import Selection
from ..response.building_runs import Runs
from ..response.runs import History
from . import hdf5
from .hdf5_fields import FieldReader, write_fields

# The kinds of file beside those of a building's runs, with the module and class of each. They are
# named, not imported, so that saving runs does not wait for them all.
_OTHER_KINDS = {
    "one run": ("response.runs", "Response"),
    "one run of a list": ("response.building_lists", "ListedRun"),
    "one run of verify": ("verification.comparison", "VerifiedRun"),
    "one run of ida": ("studies.ida", "IdaRun"),
    "one run of study": ("studies.study", "StudyRun"),
    "spectrum": ("motion.spectra", "Spectrum"),
    "measures": ("motion.measures", "Measures"),
    "inelastic spectrum": ("response.inelastic_spectra", "InelasticSpectrum"),
    "floor spectra": ("response.floor_spectra", "FloorSpectra"),
    "oscillators": ("response.oscillators", "Oscillators"),
    "select": ("motion.selection", "Selection"),
    "loop": ("response.loops", "Loop"),
    "cycles": ("studies.cycles", "Cycles"),
    "compare": ("studies.rules", "RuleComparison"),
    "motion": ("closed_form.energy_result", "MotionCase"),
    "ductility": ("studies.ductility", "DuctilityStudy"),
}


def _kind_of(results: Sequence[object]) -> str:
    """Return the kind of file that holds these results, which must all be of one class."""
    names = {type(result).__name__ for result in results}
    for kind, (_, name) in _OTHER_KINDS.items():
        if names == {name}:
            return kind
    raise InputError(
        f"{' with '.join(sorted(names)) or 'an empty list'} cannot be saved; give a building's "
        "runs or one of them, spectra, measures, a selection, oscillators, a loop, cycles, a "
        "comparison of rules or of motions, or a ductility study."
    )


def _write_hidden(group: h5py.Group, result: Result) -> None:
    """Write what a result holds beside its figures: a history, runs, or chosen records."""
    if isinstance(result, Selection):
        hdf5.write_records(group.create_group("records"), result.records)
        group["spectra"] = result.spectra
    if isinstance(history := getattr(result, "history", None), History):
        write_fields(group.create_group("history"), history)
    if isinstance(runs := getattr(result, "runs", None), Runs):
        hdf5.write_runs(group.create_group("runs"), runs)


def _read_other(file: h5py.File, folder: Path) -> Result:
    module, name = _OTHER_KINDS[file.attrs["kind"]]
    kind = getattr(import_module(f"tsuriai.{module}"), name)

    def hidden(group: h5py.Group, own: type[Result]) -> dict[str, Any]:
        if own is Selection:
            return {"records": hdf5.read_records(group["records"]), "spectra": group["spectra"][()]}
        if "history" in field_types(own):
            return {"history": hdf5.read_history(group["history"]) if "history" in group else None}
        return {"runs": hdf5.read_runs(group["runs"], folder)} if "runs" in field_types(own) else {}

    def read(group: h5py.Group) -> Result:
        storeys = len(group["peak_drift"]) if "history" in field_types(kind) else 0
        reader = FieldReader(int(file.attrs["format_version"]), storeys, hidden=hidden)
        return kind(**reader.fields(group, kind))

    if not file.attrs["several"]:
        return read(file)
    return Several(tuple(read(file[str(index)]) for index in range(len(file))))


def save(
    result: Result | Sequence[Result], path: str | os.PathLike[str], *, force: bool = False
) -> None:
    """Write results to an HDF5 file, which `load` reads back.

    Parameters
    ----------
    result : result, or list of results of one kind
        What `run_many`, `verify`, `ida`, `study`, `compare_rules` or `select` returned, which is
        kept with its models and records; or a single run, spectra, measures, oscillators, a loop,
        cycles, a comparison of motions or a ductility study, which are kept as figures.
    path : str or path
        The file, which is written whole or not at all.
    force : bool, default False
        Whether to replace a file that exists.
    """
    if isinstance(result, Runs):
        with hdf5.new_file(Path(path), force) as file:
            hdf5.write_runs(file, result)
        return
    several = isinstance(result, Several | list | tuple)
    results: Sequence[Any] = result if isinstance(result, Several | list | tuple) else [result]
    kind = _kind_of(results)
    with hdf5.new_file(Path(path), force) as file:
        file.attrs.update(kind=kind, several=several)
        for index, each in enumerate(results):
            write_fields(file.create_group(str(index)) if several else file, each, _write_hidden)


def load(path: str | os.PathLike[str]) -> Result:
    """Read results from an HDF5 file of this or any earlier release.

    Parameters
    ----------
    path : str or path
        A file written by `save`, `ida`, `study` or the option --out.

    Returns
    -------
    result
        What was saved. A field that the file's format lacks is NaN or None.
    """
    with hdf5.opened(Path(path)) as file:
        read = hdf5.read_runs if file.attrs["kind"] in hdf5.KINDS else _read_other
        return read(file, Path(path).parent)
