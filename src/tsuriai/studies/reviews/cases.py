"""A case of a review: the devices at their standard, upper or lower values (ばらつき)."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...base.schema import Checked, measured
from ...structure.building import Building, altered
from ...structure.skeleton import stretched
from ...structure.spring import Spring
from ...structure.storey import Storey
from ...structure.viscous import Viscous

# No device varies tenfold, so such a number is a percentage or the value itself.
Factor = Annotated[float, Field(gt=0, lt=10), measured(None)]


class SpringFactors(Checked):
    """Factors on a spring's forces and on all its slopes."""

    strength: Factor | None = None
    stiffness: Factor | None = None

    def applied(self, spring: Spring) -> Spring:
        """Return the spring with these factors. Its support and its limits stay as they are."""
        strength, stiffness = self.strength or 1, self.stiffness or 1
        changed = stretched(spring, strength, strength / stiffness)
        return changed.replace(support_stiffness=spring.support_stiffness)


class ViscousFactors(Checked):
    """Factors on a viscous device's keys."""

    coefficient: Factor | None = None
    relief_force: Factor | None = None
    stiffness: Factor | None = None

    def applied(self, device: Viscous) -> Viscous:
        """Return the device with these factors, on those of the keys that it has."""
        sizes = {key: (getattr(device, key), factor) for key, factor in self if factor}
        return device.replace(**{key: size * by for key, (size, by) in sizes.items() if size})


class DeviceCase(Checked):
    """A name, and factors on the devices. With only a name it is the models as they stand."""

    name: str
    damper: SpringFactors = SpringFactors()
    viscous: ViscousFactors = ViscousFactors()
    isolator: SpringFactors = SpringFactors()

    def factors(self) -> dict[str, float]:
        """Return each stated factor under its key, such as "damper.strength"."""
        tables = self.model_dump(exclude={"name"}, exclude_none=True)
        return {f"{part}.{key}": by for part, table in tables.items() for key, by in table.items()}

    def applied(self, building: Building) -> Building:
        """Return the building with its devices at this case's values."""
        if not self.factors():
            return building
        return altered(building, storeys=list(map(self._storey, building.storeys)))

    def _storey(self, storey: Storey) -> Storey:
        changed: dict[str, object] = {
            "damper": list(map(self.damper.applied, storey.dampers)),
            "viscous": list(map(self.viscous.applied, storey.viscous_devices)),
        }
        if storey.isolation:
            changed["frame"] = list(map(self.isolator.applied, storey.frames))
        return storey.replace(**changed)


def keys_that_act(building: Building) -> Iterator[str]:
    """Yield the key of each factor that would change something in the building."""
    for storey in building.storeys:
        bearings = storey.frames if storey.isolation else ()
        for part, springs in (("damper", storey.dampers), ("isolator", bearings)):
            for spring in springs:
                yield f"{part}.stiffness"
                if spring.rule != "elastic":
                    yield f"{part}.strength"
        for device in storey.viscous_devices:
            for key in ViscousFactors.model_fields:
                if getattr(device, key):
                    yield f"viscous.{key}"
