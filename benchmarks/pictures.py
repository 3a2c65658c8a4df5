"""Draw the pictures of the README and the manual."""

import numpy as np

import tsuriai as ts
from common import DOCS, command
from tsuriai.output.drawing.style import BLUE, finish, panels, save_figure, styled
from tsuriai.structure.rules import RULES

COMMANDS = {
    "office8": "verify example:office8 --match",
    "oil5": "run example:oil5 sample:el-centro --pgv 0.5",
}
KEYS = {
    "hardening": {"post_yield": 0.05, "isotropic_share": 0.5},
    "flag": {"flag_height": 0.6},
    "deteriorating": {"cap_ductility": 3, "post_cap": -0.1, "energy_capacity": 60},
}


@styled
def rules():
    figure, axes = panels(len(RULES), 4, 2.4, 2.1)
    turns = [0, 0.6, -0.6, 2, -2, 4, -4, 2.2, -1.5, 4.5, 0]
    path = np.interp(np.linspace(0, len(turns) - 1, 4001), range(len(turns)), turns)
    for ax, rule in zip(axes, RULES.values(), strict=True):
        more = {} if rule.crack == "never" else {"crack_force": 1 / 3, "crack_drift": 0.1}
        more |= {} if rule.name == "elastic" else {"post_yield": 0.03}
        spring = ts.Spring(
            rule=rule.name, yield_force=1, yield_drift=1, **more | KEYS.get(rule.name, {})
        )
        ax.plot(path, ts.loop(spring, path).force, color=BLUE, linewidth=1)
        finish(ax, "δ/δy", "Q/Qy", title=f"{rule.name}  {rule.japanese}")
    return figure


if __name__ == "__main__":
    save_figure(rules(), DOCS / "pictures" / "rules.png", force=True)
    for name, words in COMMANDS.items():
        command(*words.split(), "--plot", DOCS / "pictures" / f"{name}.png", "--force")
