"""What every engine is built on: vectors of lanes, compiling and caching, and feeding the lanes."""
