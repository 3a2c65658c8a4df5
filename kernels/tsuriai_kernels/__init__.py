"""The compiled core of tsuriai: floats and arrays, with no units, no files and no checks.

This package is private. `layout`, `elements.branches` and `elements.rule_code` need no Numba.
"""
