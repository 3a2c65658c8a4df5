"""Time histories of shear buildings, one building in each lane."""
