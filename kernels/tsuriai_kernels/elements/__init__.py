"""Springs, viscous devices and counts of cycles, which know nothing of where they sit."""
