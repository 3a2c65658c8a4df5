"""One building's closed-form prediction beside its time histories."""
