"""Springs, storeys and buildings; their files, their modes, and fitting them to curves."""
