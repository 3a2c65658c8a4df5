"""From a pushover or a cyclic test to a model, and sizing dampers for it."""
