"""tsuriai (釣合い): time histories that check closed-form seismic design against real motions.

The names listed here are the whole public interface; the modules under them are private. Units are
kN, m, t and s. Each name loads on first use, so that a closed form never waits for the compiler.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__ as __version__

if TYPE_CHECKING:
    from .public import *  # noqa: F403
