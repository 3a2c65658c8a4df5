"""Writing the calculation report of any result."""

from os import PathLike
from pathlib import Path

from ...base.errors import InputError
from ...base.results import Result
from ...closed_form.connection import ConnectionChecks
from ...closed_form.energy_result import EnergyMethod
from ...design.braces import Braces
from ...design.cyclic_fit import CyclicFit
from ...design.pushover import PushoverFit
from ...design.retrofit import Retrofit
from ...files.writing import check_report_name, check_target, write_text
from ...response.runs import Runs
from ..words import language
from .energy_method import energy_report
from .fits import cyclic_html, pushover_html
from .retrofit import braces_html, connection_html, retrofit_html
from .runs import report_html


def _html(result: Result) -> str:
    match result:
        case Runs():
            return report_html(result)
        case EnergyMethod():
            if result.building is None:
                raise InputError(
                    "this check was loaded without its model; report the whole verification, or "
                    "energy_method(verification.building)."
                )
            return energy_report(result.building, result)
        case Retrofit():
            return retrofit_html(result)
        case Braces():
            return braces_html(result)
        case ConnectionChecks():
            return connection_html(result)
        case PushoverFit():
            return pushover_html(result)
        case CyclicFit():
            return cyclic_html(result)
    raise InputError(
        f"there is no report of a {type(result).__name__}; give the result of verify, run_many, "
        "ida, study, energy_method, size_dampers, size_braces, check_connection, fit_pushover or "
        "fit_cyclic."
    )


def report(
    result: Result, path: str | PathLike[str], *, lang: str = "en", force: bool = False
) -> None:
    """Write a calculation report (計算書): one HTML file that holds its own pictures.

    Parameters
    ----------
    result : result
        What `verify`, `run_many`, `ida`, `study`, `energy_method`, `size_dampers`, `size_braces`,
        `check_connection`, `fit_pushover`, `fit_cyclic` or `load` returned.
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
        write_text(Path(path), _html(result), force)
