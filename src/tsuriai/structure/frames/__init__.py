"""Frames: sections, planes and members, and the network of springs that they make."""
