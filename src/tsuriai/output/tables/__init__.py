"""Readable tables: what each result shows, and how a terminal prints it."""
