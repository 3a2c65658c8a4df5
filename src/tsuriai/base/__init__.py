"""What every other package builds on: errors, units, checked input, results, limits, threads."""
