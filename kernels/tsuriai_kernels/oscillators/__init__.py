"""Oscillators of one mass, one in each lane: time histories, spectra, and searches for strength."""
