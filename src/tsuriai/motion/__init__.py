"""Ground motions: records, their files, their measures and their spectra."""
