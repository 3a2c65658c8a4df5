"""The command line. Each command parses, calls and prints, and imports what it needs when run."""

import atexit
import gc
import os


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exit 0 when done, 2 on bad input, and 1 when a check does not hold."""
    # The process is set up before any library is imported.
    atexit.register(gc.freeze)  # collecting what the process is about to drop takes up to 0.3 s
    gc.set_threshold(500_000)  # imports and results make many objects and little garbage
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # or it reads every package
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")  # or NumPy's idle threads spin for 0.1 s
    from .program import run_command

    run_command(arguments)
