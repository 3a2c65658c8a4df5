"""From Python to machine code. Only this folder compiles with Numba, and no later run loads it.

Numba has no public way to do some of this, so here are all its private names that we use. If a
release drops one that only saves time, the kernels compile longer or more often, and still run.
"""
