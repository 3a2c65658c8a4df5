"""Time histories of frames, one at a time, with a hinge in each lane of a vector."""
