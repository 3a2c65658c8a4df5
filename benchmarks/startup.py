"""How long commands take from the shell, with their bytecode cached as after an install."""

import os
import tempfile

from common import QUICK, best_times, command, publish, seconds, table


def main():
    main_job = "verify", "example:steel9-bare", "--match"
    with tempfile.TemporaryDirectory() as cache:
        env = os.environ | {"NUMBA_CACHE_DIR": cache}
        first = seconds(lambda: command(*main_job, env=env))
        commands = ("--help",), ("energy", "example:steel9"), main_job
        times = best_times(
            *(lambda words=words: command(*words, env=env) for words in commands),
            rounds=5 if QUICK else 15,
        )
    rows = [
        (f"`{' '.join(words)}`", f"{elapsed:.2f} s")
        for words, elapsed in zip(commands, times, strict=True)
    ]
    rows.append(("the same, compiling for the first time", f"{first:.0f} s"))
    publish("speed.md", "startup", table(("Command", "Time"), rows))


if __name__ == "__main__":
    main()
