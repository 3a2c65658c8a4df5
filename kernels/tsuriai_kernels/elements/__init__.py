"""What a storey is made of: springs with their hysteresis rules, and viscous devices."""
