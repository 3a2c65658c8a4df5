"""A building written as a model file."""

import tomli_w

from ..base.schema import Checked
from .building import Building
from .frames.plane import Plane
from .spring import Spring
from .storey import Storey


def model_text(building: Building) -> str:
    """Return a model file that reads back as exactly this building."""
    settings = building.model_dump(exclude_none=True, exclude={"storeys", "planes", "sections"})
    for key, values in settings.get("moment_frame", {}).items():
        settings["moment_frame"][key] = values[0] if len(values) == 1 and key != "rule" else values
    parts = [tomli_w.dumps(settings)]
    if building.sections:
        stated = {name: _stated(section) for name, section in building.sections.items()}
        parts.append("[section]\n" + "".join(f"{_pair(*item)}\n" for item in stated.items()))
    parts += map(_plane_text, building.planes)
    return "\n".join([*parts, *map(_storey_text, building.storeys)])


def _plane_text(plane: Plane) -> str:
    text = f"[[plane]]\ncount = {plane.count}\nspans = {_inline(plane.spans)}\n"
    for key, rows in (("columns", plane.columns), ("beams", plane.beams)):
        text += f"{key} = [\n" + "".join(f"    {_inline(row)},\n" for row in rows) + "]\n"
    return text


def _storey_text(storey: Storey) -> str:
    own = storey.model_dump(exclude_defaults=True, exclude={"frame", "damper", "viscous"})
    text = "[[storey]]\n" + tomli_w.dumps(own)
    by_role = {"frame": storey.frames, "damper": storey.dampers, "viscous": storey.viscous_devices}
    for role, elements in by_role.items():
        tables = [_inline(_stated(element)) for element in elements]
        if len(tables) == 1:
            text += f"{role} = {tables[0]}\n"
        elif tables:
            text += f"{role} = [\n" + "".join(f"    {table},\n" for table in tables) + "]\n"
    return text


def _stated(element: Checked) -> dict[str, object]:
    """Return an element's keys, with `stiffness` if it was given and yields the same drift."""
    keys = element.model_dump(exclude_defaults=True)
    if isinstance(element, Spring) and element.keeps_stiffness:
        corner = "crack" if element.crack_force else "yield"
        stiffness = float(f"{element.initial_stiffness:.15g}")
        if keys[f"{corner}_force"] / stiffness == keys[f"{corner}_drift"]:
            del keys[f"{corner}_drift"]
            keys["stiffness"] = stiffness
    return keys


def _pair(key: str, item: object) -> str:
    return tomli_w.dumps({key: 0}).removesuffix("0\n") + _inline(item)


def _inline(item: object) -> str:
    """Return a value on one line, with any tables and rows within it."""
    if isinstance(item, dict):
        return f"{{ {', '.join(_pair(*pair) for pair in item.items())} }}"
    if isinstance(item, tuple):
        return f"[{', '.join(map(_inline, item))}]"
    return tomli_w.dumps({"key": item}).removeprefix("key = ").strip()
