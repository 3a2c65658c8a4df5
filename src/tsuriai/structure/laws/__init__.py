"""The viscous laws. Each file here that makes a `Law` declares one, and needs no registering."""

from importlib import import_module
from pkgutil import iter_modules

from .declaration import LAWS, Law

__all__ = ["LAWS", "Law"]

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
