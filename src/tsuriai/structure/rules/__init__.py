"""The hysteresis rules. Each file here that uses `rule` declares one, and needs no registering."""

from importlib import import_module
from pkgutil import iter_modules

from .registry import NO_RULE, RULES, Figures, Rule, generation, rule_keys, rule_named

__all__ = ["NO_RULE", "RULES", "Figures", "Rule", "generation", "rule_keys", "rule_named"]

# Lists of rules start in this order, and go on by the alphabet.
_FIRST = "elastic bilinear trilinear origin slip clough takeda peak_oriented takeda_slip"

for _name in [*_FIRST.split(), *(module.name for module in iter_modules(__path__))]:
    import_module(f"{__name__}.{_name}")
