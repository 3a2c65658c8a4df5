"""Writing the calculation report of any result."""

from importlib import import_module
from os import PathLike
from pathlib import Path

from ...base.errors import InputError
from ...base.results import Result
from ...files.writing import check_report_name, check_target, write_text
from ..words import language

# By the class of a result: the module here and its function that make the report. They are named,
# not imported, so that one report does not wait for the libraries of all the others.
_REPORTS = {
    "Review": ("review", "review_html"),
    "Runs": ("runs", "report_html"),
    "EnergyMethod": ("energy_method", "check_html"),
    "Retrofit": ("retrofit", "retrofit_html"),
    "Strengthening": ("retrofit", "strengthening_html"),
    "Braces": ("retrofit", "braces_html"),
    "ConnectionChecks": ("retrofit", "connection_html"),
    "Pushover": ("pushover", "pushover_html"),
    "PushoverFit": ("fits", "pushover_html"),
    "CyclicFit": ("fits", "cyclic_html"),
}


def html_of(result: Result) -> str:
    """Return a result's report."""
    if type(result).__name__ == "ListRuns":
        raise InputError("a report is of one building; give runs.of_building(index).")
    for kind in type(result).__mro__:
        if kind.__name__ in _REPORTS:
            module, function = _REPORTS[kind.__name__]
            return getattr(import_module(f".{module}", __package__), function)(result)
    raise InputError(
        f"there is no report of a {type(result).__name__}; give the result of check, verify, "
        "run_many, ida, study, energy_method, size_dampers, size_braces, check_connection, "
        "strengthen, pushover, fit_pushover or fit_cyclic."
    )


def report(
    result: Result, path: str | PathLike[str], *, lang: str = "en", force: bool = False
) -> None:
    """Write a calculation report (計算書): one HTML file that holds its own pictures.

    Parameters
    ----------
    result : result
        What `check`, `verify`, `run_many`, `ida`, `study`, `energy_method`, `size_dampers`,
        `size_braces`, `check_connection`, `pushover`, `fit_pushover`, `fit_cyclic`,
        `strengthen` or `load` returned.
    path : str or path
        The file to write. It appears whole or not at all.
    lang : {"en", "ja"}, default "en"
        The report's language.
    force : bool, default False
        Whether to replace a file that exists.
    """
    check_report_name(Path(path))
    check_target(Path(path), force)
    with language(lang):
        write_text(Path(path), html_of(result), force)
