import os
import shutil
from pathlib import Path

import pytest

import tsuriai
import tsuriai_kernels
from support import python

_LOOP = (
    "import logging, tsuriai as ts; logging.basicConfig(level='INFO')\n"
    "s = ts.Spring(rule='bilinear', yield_force=1, yield_drift=1)\n"
    "print(ts.loop(s, [3, 1.5]).force[1])"
)
# A kernel that compiles in a moment, for the tests that need only some kernel.
_DOUBLE = "from ..simd.compiler import entry\n@entry\ndef double(x):\n    x[0] = 2 * x[0]\n"


@pytest.fixture
def install(tmp_path):
    """A copy of the kernels, which a program run in its parent folder imports."""
    copy = tmp_path / "tsuriai_kernels"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(tsuriai_kernels.__file__).parent, copy, ignore=ignored)
    (copy / "small").mkdir()
    (copy / "small" / "double.py").write_text(_DOUBLE, "utf-8")
    return copy


def run(install, code=None, *, prelude="", **variables):
    """Return the number that a program prints, and whether it compiled."""
    env = {key: item for key, item in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    env |= {"XDG_CACHE_HOME": str(install.parent / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    code = code or (
        f"import logging; logging.basicConfig(level='INFO')\n{prelude}\n"
        "import numpy; from tsuriai_kernels.small.double import double\n"
        "x = numpy.array([3.0]); double(x); print(x[0])"
    )
    done = python(code, env=env | variables, cwd=install.parent)
    return float(done.stdout), "compiling" in done.stderr


def test_the_cache_works_beside_an_unwritable_install_and_follows_a_rule_file(install):
    package = shutil.copytree(Path(tsuriai.__file__).parent, install.with_name("tsuriai"))
    (install / "__pycache__").touch()  # a file there stops even root from writing
    assert [run(install, _LOOP) for _ in range(2)] == [(-0.5, True), (-0.5, False)]
    rule = package / "structure" / "rules" / "bilinear.py"
    rule.write_text(rule.read_text("utf-8").replace("spring.stiffness)", "1.25)"), "utf-8")
    assert run(install, _LOOP)[0] == -0.875


def test_a_kernel_follows_the_folders_that_it_imports_and_no_other(install):
    (install / "factor.py").write_text("FACTOR = 2\n", "utf-8")
    source = "from ..factor import FACTOR\n" + _DOUBLE.replace("2 *", "FACTOR *")
    (install / "small" / "double.py").write_text(source, "utf-8")
    run(install)
    (install / "buildings" / "another.py").write_text("UNUSED = 1\n", "utf-8")
    assert run(install) == (6, False)
    (install / "factor.py").write_text("FACTOR = 5\n", "utf-8")
    assert run(install) == (15, True)


def test_a_cache_that_can_be_read_but_not_written_is_used(install):
    chosen = {"NUMBA_CACHE_DIR": str(install.parent / "chosen")}
    assert run(install, **chosen) == (6, True)
    assert not (install / "__pycache__").exists()
    # Permissions do not bind root, so deny them in Python.
    denied = "import os; os.access = lambda *_, **__: False"
    assert run(install, prelude=denied, **chosen) == (6, False)


def test_a_damaged_cache_mends_itself(install):
    run(install)
    (kept,) = (install / "__pycache__").iterdir()
    whole = kept.read_bytes()
    middle = len(whole) // 2
    for damaged in (whole[:middle] + bytes(512) + whole[middle + 512 :], b""):
        kept.write_bytes(damaged)
        assert [run(install), run(install)] == [(6, True), (6, False)]


@pytest.mark.parametrize(
    "removal",
    [
        "from numba.core.codegen import CodeLibrary; del CodeLibrary._get_compiled_object",
        "import llvmlite.binding as llvm\n"
        "def refuse(*_): raise RuntimeError\n"
        "llvm.JITLibraryBuilder.link = refuse",
    ],
)
def test_kernels_still_run_where_their_code_cannot_be_kept_or_linked(install, removal):
    assert [run(install, prelude=removal) for _ in range(2)] == [(6, True)] * 2


def test_code_for_another_processor_or_optimisation_is_not_taken(install):
    run(install)
    assert run(install, NUMBA_CPU_NAME="generic") == (6, True)
    assert run(install, NUMBA_OPT="1") == (6, True)
    assert run(install, NUMBA_NUM_THREADS="1") == (6, False)


def test_code_for_another_numpy_is_not_taken(install):
    run(install)
    assert run(install, prelude="import numpy; numpy.__version__ += '+other'") == (6, True)


def test_parts_are_compiled_whole_where_numba_cannot_be_told_to_skip(install):
    code = "from tsuriai_kernels.lowering import entries, parts\n"
    code += "entries.CAN_SKIP = parts.CAN_SKIP = False\n" + _LOOP
    assert run(install, code) == (-0.5, True)
