"""Record formats.

A format is a module with two functions. `is_mine(head)` looks at the first lines, in capitals
and without empty ones, and `read(page)` returns the channels. What no format claims is a table.
"""

from importlib import import_module

from ...files.blocks import Page
from . import table
from .channel import Channel

# The modules, in the order in which they are asked.
_REGISTRY = (
    "peer",
    "knet",
    "knet_csv",
    "jma",
    "geonet",
    "smc",
    "cosmos",
    "esm",
    "unread",  # before CSMIP's records, whose header its spectra repeat
    "csmip",
)
_FORMATS = [import_module(f".{name}", __name__) for name in _REGISTRY]


def agency_channels(page: Page) -> list[Channel] | None:
    """Return the acceleration channels of a file in an agency's format, or None for a table."""
    for module in _FORMATS:
        if module.is_mine(page.opening):
            return module.read(page)
    return None


def channels(page: Page, wrapped: bool, overrule: bool, dt: float | None) -> list[Channel]:
    """Return the acceleration channels of a file, whose format is told by its content."""
    return agency_channels(page) or table.read(
        page.lines, wrapped=wrapped, overrule=overrule, dt=dt
    )


def is_claimed(page: Page) -> bool:
    """Return whether a file opens as an agency's does, however damaged it may be further on."""
    return any(module.is_mine(page.opening) for module in _FORMATS)
