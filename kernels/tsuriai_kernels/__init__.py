"""The compiled core of tsuriai: floats and arrays, with no units, no files and no checks.

This package is private. Only a compilation imports Numba, and only a kernel imports LLVM:
`layout`, `simd.structs` and what a rule uses of `elements` are plain Python.
"""
