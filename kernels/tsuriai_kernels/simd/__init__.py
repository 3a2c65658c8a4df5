"""What every engine is built on: vectors of lanes, feeding them, and calling machine code."""
