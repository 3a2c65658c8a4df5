"""The compiled core of tsuriai: floats and arrays, with no units, no files and no checks.

This package is private. `layout` and the registry in `elements.rules` import without Numba.
"""
