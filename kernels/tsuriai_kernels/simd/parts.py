"""Compiling the parts of a kernel without making machine code of each.

Numba optimises every function and makes machine code of it, and then does both again within each
caller. A function that only kernels call needs neither: it is enough to link it into them.

Numba has no public way to say so. If a release lacks a private name that is used here, the parts
are compiled whole, which only takes longer.
"""

from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core import codegen, compiler, cpu

_LIBRARY_STEPS = "_optimize_final_module", "_finalize_final_module"
_CAN_SKIP = hasattr(cpu.CPUContext, "get_executable") and all(
    hasattr(codegen.CPUCodeLibrary, step) for step in _LIBRARY_STEPS
)

# Passes for what no kernel has: closures, `with`, expressions of arrays, and unrolled tuples.
_NOT_NEEDED = {
    *("WithLifting", "InlineClosureLikes", "MakeFunctionToJitFunction", "InlineInlinables"),
    *("NopythonRewrites", "LiteralUnroll", "LiteralPropagationSubPipelinePass"),
}


class PartCompiler(compiler.Compiler):
    """Compiles a function as far as LLVM's form of it."""

    def define_pipelines(self) -> Any:
        """Return Numba's own passes, without the steps that a part does not need."""
        if _CAN_SKIP:
            context = self.state.targetctx = self.state.targetctx.subtarget()
            library = self.state.library = context.codegen().create_library("part")
            library._optimize_final_module = lambda: None
            library._finalize_final_module = lambda: setattr(library, "_finalized", True)
            context.get_executable = lambda *_: [].clear  # Numba needs only a key that is a builtin
        pipelines = super().define_pipelines()
        for each in pipelines:
            each.passes = [step for step in each.passes if step[0].__name__ not in _NOT_NEEDED]
        return pipelines


class LaneCompiler(compiler.Compiler):
    """Compiles a kernel whose vectors are explicit, and whose other loops take a turn or two.

    Unrolling and vectorising those only makes it larger, and slower to compile and to run.
    """

    def define_pipelines(self) -> Any:
        """Return Numba's own passes, which end in one plain optimisation."""
        generator = self.state.targetctx.codegen()
        machine = getattr(generator, "_tm", None)

        def optimise() -> None:
            tuning = llvm.create_pipeline_tuning_options(speed_level=min(numba.config.OPT, 2))
            tuning.loop_unrolling = tuning.loop_interleaving = False
            tuning.loop_vectorization = tuning.slp_vectorization = False
            builder = llvm.create_pass_builder(machine, tuning)
            builder.getModulePassManager().run(library._final_module, builder)

        library = self.state.library = generator.create_library("kernel")
        library.enable_object_caching()
        if _CAN_SKIP and machine and hasattr(library, "_final_module"):
            library._optimize_final_module = optimise
        return super().define_pipelines()


def once_for_all_constants(part: Any) -> Any:
    """Compile a part once for a number's type, and not again for each constant that it is given."""
    if template := getattr(part, "get_call_template", None):
        part.get_call_template = lambda kinds, named: template(
            tuple(map(numba.types.unliteral, kinds)), named
        )
    return part
