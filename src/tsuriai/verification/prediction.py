"""The one way from a building of any kind to the closed form that predicts it."""

from ..closed_form.balance import Balance
from ..closed_form.energy_method import balance_of
from ..structure.building import Building


def balance_for(building: Building, cycle_factor: float | None = None) -> Balance:
    """Return the closed form of a building, at its own or at this cycle factor."""
    return balance_of(building, cycle_factor)
