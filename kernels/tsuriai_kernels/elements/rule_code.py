"""A rule's Python code, with the functions and constants that it uses. This is plain Python."""

import dis
import hashlib
import sys
from collections.abc import Callable, Iterator
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = {"numpy", "numba", *sys.stdlib_module_names} - {"__main__"}
_UNBOUND = object()


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES


def _blocks(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and that of the functions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _blocks(constant)


class RuleCode:
    """A copy of a function and of its helpers, in which each has been passed through `wrap`.

    The copy keeps the constants that they name as those are at this moment. `digest` changes with
    any of their code or constants, and `names` holds every name and attribute that they use.
    """

    def __init__(self, function: Any, wrap: Callable[[Any], Any] = lambda same: same) -> None:
        self.names: set[str] = set()
        self._wrap, self._copies = wrap, dict[Any, Any]()
        self._hash, self._bindings = hashlib.sha256(), list[Callable[[], bool]]()
        self.function = self._copy(function, [])
        self.digest = self._hash.hexdigest()[:24]

    def is_current(self) -> bool:
        """Return whether the names that it uses still mean what they did."""
        return all(holds() for holds in self._bindings)

    def _take(self, scope: dict[str, Any], name: str, names: list[str], into: Any) -> None:
        """Copy what `name` means in `scope`, if anything."""
        item = scope.get(name, _UNBOUND)
        self._bindings.append(lambda: scope.get(name, _UNBOUND) is item)
        if item is not _UNBOUND:
            into[name] = self._copy(item, names)

    def _note(self, fact: object) -> None:
        self._hash.update(repr(fact).encode())

    def _copy(self, item: Any, names: list[str]) -> Any:
        """Copy what a function refers to. Of a module, it can reach only the `names` it uses."""
        if isinstance(item, ModuleType) and not _is_library(item.__name__):
            module = ModuleType("copy_of_a_module")
            for name in names:
                self._take(
                    vars(item), name, [other for other in names if other != name], vars(module)
                )
            return module
        function = getattr(item, "py_func", item)  # as it was before any `numba.njit`
        if isinstance(function, FunctionType) and not _is_library(function.__module__):
            return self._copy_function(function)
        if isinstance(item, np.ndarray):
            held = item.tobytes()
            self._bindings.append(lambda: item.tobytes() == held)
            self._note((item.dtype, item.shape, held))
            return item.copy()
        if isinstance(item, tuple):
            parts = [self._copy(part, names) for part in item]
            self._note(getattr(item, "_fields", len(item)))
            return getattr(item, "_make", tuple)(parts)
        self._note(getattr(item, "__name__", item))
        return item

    def _copy_function(self, function: FunctionType) -> Any:
        if function in self._copies:
            self._note(list(self._copies).index(function))
            return self._copies[function]
        blocks = list(_blocks(function.__code__))
        for block in blocks:
            constants = [item for item in block.co_consts if not isinstance(item, CodeType)]
            self._note((block.co_code, block.co_names, block.co_argcount, constants))
        self._note((function.__defaults__, function.__kwdefaults__))
        names = list(dict.fromkeys(name for block in blocks for name in block.co_names))
        used = [
            step.argval
            for block in blocks
            for step in dis.get_instructions(block)
            if step.opname == "LOAD_GLOBAL"
        ]
        self.names.update(names)
        scope: dict[str, Any] = {"__name__": function.__module__ or "__main__"}
        cells = tuple(CellType() for _ in function.__closure__ or ())
        copy = FunctionType(function.__code__, scope, None, function.__defaults__, cells)
        copy.__kwdefaults__ = function.__kwdefaults__
        self._copies[function] = self._wrap(copy)
        for name in dict.fromkeys(used):
            self._take(function.__globals__, name, names, scope)
        for cell, given in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = self._copy(given.cell_contents, names)
        return self._copies[function]
