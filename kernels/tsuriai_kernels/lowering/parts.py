"""Compiling the parts of a kernel, quickly and without making machine code of each.

Numba optimises every function and makes machine code of it, and then does both again within each
caller. A function that only kernels call needs neither: it is enough to link it into them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numba
from numba.core import codegen, compiler
from numba.core.registry import cpu_target
from numba.extending import typeof_impl

from ..simd.compiler import Part

# Kernels never allocate, so they run without Numba's reference counting, whose atomic
# operations would cost more than a whole time step.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
OPTIONS |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_LIBRARY_STEPS = "_optimize_final_module", "_finalize_final_module"
CAN_SKIP = (
    hasattr(cpu_target.target_context, "get_executable")
    and hasattr(cpu_target.target_context.codegen(), "_tm")
    and all(hasattr(codegen.CPUCodeLibrary, step) for step in _LIBRARY_STEPS)
)

# Passes for what no kernel has: closures, `with`, expressions of arrays, and unrolled tuples.
_NOT_NEEDED = {
    *("WithLifting", "InlineClosureLikes", "MakeFunctionToJitFunction", "InlineInlinables"),
    *("NopythonRewrites", "LiteralUnroll", "LiteralPropagationSubPipelinePass"),
}


class _PartCompiler(compiler.Compiler):
    """Compiles a function as far as LLVM's form of it."""

    def define_pipelines(self) -> Any:
        """Return Numba's own passes, without the steps that a part does not need."""
        if CAN_SKIP:
            context = self.state.targetctx = self.state.targetctx.subtarget()
            library = self.state.library = context.codegen().create_library("part")
            library._optimize_final_module = lambda: None
            library._finalize_final_module = lambda: setattr(library, "_finalized", True)
            context.get_executable = lambda *_: [].clear  # Numba needs only a key that is a builtin
        pipelines = super().define_pipelines()
        for each in pipelines:
            each.passes = [step for step in each.passes if step[0].__name__ not in _NOT_NEEDED]
        return pipelines


@contextmanager
def remembering_signatures() -> Iterator[None]:
    """Have Numba work out only once what an operator or a builtin gives for each set of types.

    It would try dozens of definitions at every `+` and every index.
    """
    resolve, known = numba.types.Function.get_call_type, dict[object, Any]()

    def remembered(function: Any, context: Any, kinds: Any, named: Any) -> Any:
        if named:
            return resolve(function, context, kinds, named)
        if (key := (function, context, *kinds)) not in known:
            known[key] = resolve(function, context, kinds, named)
        return known[key]

    numba.types.Function.get_call_type = remembered
    try:
        yield
    finally:
        numba.types.Function.get_call_type = resolve


_MANNERS: dict[str, dict[str, Any]] = {
    # Unless it is refused, `forceinline` is inherited from the first caller.
    "inner": {"forceinline": False, "pipeline_class": _PartCompiler},
    "inlined": {"forceinline": True, "pipeline_class": _PartCompiler},
    "guarded": {"forceinline": True, "boundscheck": True},
}


@cache
def dispatcher_of(part: Part) -> Any:
    """Return Numba's function for a part, which compiles once for a type, not for each constant."""
    dispatcher = numba.njit(**OPTIONS, **_MANNERS[part.manner])(part.py_func)
    if template := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda kinds, named: template(
            tuple(map(numba.types.unliteral, kinds)), named
        )
    return dispatcher


typeof_impl.register(Part)(lambda part, _: numba.typeof(dispatcher_of(part)))
