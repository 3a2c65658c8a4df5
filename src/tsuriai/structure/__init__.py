"""Springs, storeys and buildings; their files and their modes."""
