"""Results as tables, JSON, CSV, HDF5, plots, a report and an OpenSees script."""
