"""Plots. A plain name draws on a given Axes, and a name that ends in `_figure` makes a Figure."""
