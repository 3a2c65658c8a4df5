"""Where time histories meet closed forms."""
