"""Closed forms of Japanese seismic design. Nothing here integrates a yielding structure."""
