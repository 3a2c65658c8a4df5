"""tsuriai (釣合い): time histories that check closed-form seismic design against real motions.

The names in `__all__` are the whole public interface, and the modules under them are private.
Units are kN, m, t and s. Each name loads on first use, so a closed form never waits for a kernel.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
