"""tsuriai and its peers on the same work, with a check that their answers agree."""

import importlib.metadata
import warnings

import eqsig.sdof
import gmspy
import numpy as np
import sdof

import tsuriai as ts
from common import QUICK, STEP, G, best_times, el_centro, publish, seconds, table
from tsuriai.output.opensees import opensees_script
from tsuriai.response.inelastic_spectra import DEFAULT_PERIODS
from tsuriai.response.oscillator_set import OscillatorSet
from tsuriai.response.strength_search import greatest_strengths

RECORD = el_centro()
SOME = np.arange(0, 4096, 585)  # the oscillators that a slow peer runs: eight, across the grid
SCALES = np.linspace(1, 3, 256)  # on the record, for a batch of buildings


def grid(rule, post_yield):
    """Return 64 periods by 64 strengths, whose ductilities run from 2 to 6."""
    periods, settings = (
        np.linspace(0.2, 2, 64),
        {"rule": rule, "post_yield": post_yield, "step": STEP},
    )
    strong, weak = (
        ts.inelastic_spectrum(RECORD, periods, ductility=mu, **settings).strength for mu in (2, 6)
    )
    strengths = np.geomspace(strong, weak, 64, axis=1).ravel()
    return {"period": np.repeat(periods, 64), "strength": strengths, **settings}


def as_building(settings, index):
    """Return one oscillator of a grid as a building of one storey."""
    frame = {key: settings[key] for key in ("rule", "post_yield")}
    frame["stiffness"] = (2 * np.pi / settings["period"][index]) ** 2
    frame["yield_force"] = settings["strength"][index] * G
    return ts.Building(storeys=[ts.Storey(mass=1, height=3, frame=frame)], damping={"ratio": 0.05})


class OpenSees:
    """One analysis, timed over a single `analyze` call, with no recorder and no model building."""

    def __init__(self, building, record):
        self.script = {"__name__": "model"}
        with warnings.catch_warnings(action="ignore"):
            exec(opensees_script(building, record, STEP, substitute=True), self.script)
        self.steps = (record.samples - 1) * self.script["SUBSTEPS"]

    def _build(self):
        self.script["build"]()
        # On the unbalance, a step that stays on its branch ends after one solve: the fastest test.
        self.script["ops"].test("NormUnbalance", 1e-6 * sum(self.script["MASSES"]), 50)

    def seconds(self):
        self._build()
        codes = []
        elapsed = seconds(lambda: codes.append(self.script["ops"].analyze(self.steps, STEP)))
        assert codes == [0]
        return elapsed

    def peak_drifts(self):
        self._build()
        return self.script["results"]()["peak_drift"]


def against_opensees(ours, count, peers, rounds=3 if QUICK else 10):
    """Return the best time of one analysis, ours and the peer's, taking turns."""
    ours()
    times = np.min(
        [
            [min(seconds(ours) for _ in range(3)), *(p.seconds() for p in peers)]
            for _ in range(rounds)
        ],
        axis=0,
    )
    return times[0] / count, times[1:].mean()


def difference(found, expected, most):
    largest = np.abs(np.divide(found, expected) - 1).max()
    assert largest < most, f"the answers differ by {largest:.2g}"
    if largest == 0:
        return "none"
    return f"{largest:.0e}" if largest < 1e-3 else f"{largest:.1%}"


def oscillators(rule, most):
    settings = grid(rule, 0.02)
    peers = [OpenSees(as_building(settings, index), RECORD) for index in SOME]

    def ours():
        return ts.oscillators(RECORD, **settings, threads=1)

    expected = [peer.peak_drifts()[0] for peer in peers]
    return *against_opensees(ours, 4096, peers), difference(ours().peak_drift[SOME], expected, most)


def plastic_oscillators():
    settings = grid("bilinear", 0)
    time = np.linspace(0, RECORD.time[-1], 2 * RECORD.samples - 1)
    load, out = -np.interp(time, RECORD.time, RECORD.acceleration), np.empty((len(time), 3))
    omega, force = 2 * np.pi / settings["period"][::16], G * settings["strength"][::16]

    def one(w, fy):
        return sdof.integrate(load, STEP, k=w * w, c=0.1 * w, m=1.0, fy=fy, out=out)

    def ours():
        return ts.oscillators(RECORD, **settings, threads=1)

    times = best_times(ours, lambda: list(map(one, omega, force)), rounds=25)
    expected = [np.abs(one(*pair)[0]).max() for pair in zip(omega, force, strict=True)]
    return times[0] / 4096, times[1] / 256, difference(ours().peak_drift[::16], expected, 1e-3)


def _storeys(count, spring, **devices):
    """Return equal floors on storeys of falling strength, with a base shear coefficient of 0.3."""
    storeys = []
    for level in range(count):
        force = 0.3 * G * 500 * (count - level) * (1 + 0.9 * level / count)
        others = {role: make(force) for role, make in devices.items()}
        frame = {"yield_force": force, "yield_drift": 0.02, "post_yield": 0.02, **spring}
        storeys.append(ts.Storey(mass=500, height=3.5, frame=frame, **others))
    return storeys


def concrete(damping_model="tangent"):
    damping = {"ratio": 0.03, "model": damping_model}
    return ts.Building(storeys=_storeys(9, {"rule": "clough"}), damping=damping)


def oil_damper(force):
    return {
        "coefficient": 4 * force,
        "stiffness": 60 * force,
        "relief_force": 0.15 * force,
        "post_relief": 0.05,
    }


def power_damper(force):
    return {"coefficient": 0.4 * force, "stiffness": 75 * force, "exponent": 0.4}


def damped(device):
    return ts.Building(storeys=_storeys(5, {"rule": "bilinear"}, viscous=device))


def isolated():
    """Four storeys on bearings of 4 s, with a steel damper of 0.035 g and an oil damper."""
    base = ts.Storey(
        mass=700,
        height=1.5,
        isolation=True,
        frame={"rule": "elastic", "stiffness": 2700 * (2 * np.pi / 4) ** 2},
        damper={"rule": "bilinear", "yield_force": 0.035 * G * 2700, "yield_drift": 0.015},
        viscous={"coefficient": 950, "stiffness": 54000, "relief_force": 300, "post_relief": 0.07},
    )
    return ts.Building(storeys=[base, *_storeys(4, {"rule": "bilinear", "yield_drift": 0.006})])


def buildings(building, scales, most=1e-5):
    """A building under the record at each of some scales."""
    records, count = [RECORD.scaled(scale) for scale in scales], len(scales)
    some = sorted({0, count // 2, count - 1})
    peers = [OpenSees(building, records[index]) for index in some]

    def ours():
        return ts.run_many(building, records, step=STEP, threads=1)

    agreement = difference(
        ours().column("peak_drift")[some], [p.peak_drifts() for p in peers], most
    )
    return *against_opensees(ours, count, peers), agreement


def elastic_spectrum():
    # sdof takes the first and last period, and leaves the last out of its own even grid.
    periods, ends = np.linspace(0.05, 5, 200, endpoint=False), np.linspace(0.05, 5, 200)
    ground, dt = RECORD.acceleration, RECORD.dt
    peers = {
        "sdof": lambda: sdof.spectrum(ground, dt, 0.05, periods=ends, threads=1)[0][1],
        "gmspy": lambda: gmspy.elas_resp_spec(dt, ground, periods, 0.05)[:, 4],
        "eqsig": lambda: eqsig.sdof.true_response_spectra(ground, dt, periods, 0.05)[0],
    }
    ours, *times = best_times(lambda: ts.spectrum(RECORD, periods), *peers.values(), rounds=25)
    fastest = list(peers)[np.argmin(times)]
    # The peers miss peaks between samples, and sdof steps by Newmark, so short periods differ.
    found, long = ts.spectrum(RECORD, periods).sd, periods >= 0.5
    for name in ("gmspy", "eqsig"):
        difference(found[long], peers[name]()[long], 0.005)
    return fastest, (
        ours,
        min(times),
        difference(found[long], peers[fastest]()[long], 0.02) + " from 0.5 s",
    )


def constant_ductility():
    periods, settings = np.linspace(0.1, 5, 50), {"post_yield": 0.02, "step": STEP, "threads": 1}

    def ours():
        return ts.inelastic_spectrum(RECORD, periods, ductility=4, **settings).strength

    def theirs():
        rows = gmspy.const_duct_spec(
            RECORD.dt, RECORD.acceleration, periods.copy(), mu=4, analy_dt=STEP
        )
        return rows[:, 3] * (2 * np.pi / periods) ** 2 / G

    found, other = ours(), theirs()
    strengths = found[:, None] * np.geomspace(4, 0.9, 1500)
    scan = ts.oscillators(RECORD, period=periods[:, None], strength=strengths, **settings).ductility
    greatest = strengths[np.arange(50), (scan >= 4).argmax(axis=1)]
    at_theirs = ts.oscillators(RECORD, period=periods, strength=other, **settings).ductility
    agree = np.abs(other / found - 1) < 0.01
    lower = ~agree & (other < found) & (np.abs(at_theirs / 4 - 1) < 0.02)
    rest = ~agree & ~lower
    note = (
        f"Constant ductility: at {agree.sum()} of 50 periods strengths agree with gmspy's to "
        f"1 %. At {lower.sum()}, gmspy found a lower strength that also gives a ductility of 4. At "
        f"the other {rest.sum()}, its strength gives "
        f"{', '.join(f'{mu:.2f}' for mu in at_theirs[rest]) or 'nothing'} here. A scan in steps of "
        f"0.1 % confirms tsuriai's as the greatest, to {difference(found, greatest, 0.01)}."
    )
    return (*best_times(ours, theirs, rounds=25), f"under 1% at {agree.sum()}"), note


def takeda_spectrum():
    """No peer has Takeda's rule, so the rival is the plain search, at default periods and steps."""
    settings = {"rule": "takeda", "damping": 0.05, "threads": 1}

    def ours():
        return ts.inelastic_spectrum(RECORD, ductility=4, **settings).strength

    def swept():
        batch = OscillatorSet(RECORD, period=DEFAULT_PERIODS, strength=1.0, **settings)
        return greatest_strengths(batch, 4, "chaotic")

    return *best_times(ours, swept, rounds=3), difference(ours(), swept(), 1e-12)


def duration(value):
    if value >= 0.9995:
        return f"{value:.2f} s"
    return f"{value * 1e6:.1f} µs" if value < 1e-4 else f"{value * 1e3:.3g} ms"


def building_rows():
    steel = ts.read_model("example:steel9")
    works = {  # the steel frames reach ductilities of 2 to 6
        "256 nine-storey buildings with steel dampers": (steel, np.linspace(3.5, 6, 256)),
        "one such building": (steel, [4.5]),
        "256 nine-storey Clough buildings with tangent damping": (concrete(), SCALES, 0.02),
        "256 five-storey buildings with oil dampers": (damped(oil_damper), SCALES, 0.005),
        "the same with power-law dampers": (damped(power_damper), SCALES, 0.005),
        "256 isolated five-storey buildings": (isolated(), SCALES, 0.005),
    }
    return {work: buildings(*arguments) for work, arguments in works.items()}


def other_rows():
    fastest, elastic = elastic_spectrum()
    inelastic, note = constant_ductility()
    rows = {
        "4,096 bilinear oscillators": oscillators("bilinear", 1e-4),
        "without hardening, against sdof": plastic_oscillators(),
        "4,096 Takeda oscillators": oscillators("takeda", 0.35),
        f"an elastic spectrum of 200 periods, against {fastest}": elastic,
        "a constant-ductility spectrum of 50, against gmspy": inelastic,
        "Takeda's, against trying every 0.1 %": takeda_spectrum(),
    }
    return rows, note


def _table(results):
    rows = []
    for work, (ours, theirs, agreement) in results.items():
        ratio = f"**{theirs / ours:,.{int(theirs < 100 * ours)}f} ×**"
        rows.append((work, duration(ours), ratio, agreement))
    return table(("Work", "Each", "Ratio", "Difference"), rows)


def main():
    warnings.simplefilter("ignore", ts.InputWarning)
    publish("speed.md", "buildings", _table(building_rows()))
    if QUICK:
        return
    rows, note = other_rows()
    versions = ", ".join(
        f"{p} {importlib.metadata.version(p)}" for p in ("openseespy", "sdof", "gmspy", "eqsig")
    )
    publish("speed.md", "peers", f"{_table(rows)}\n\nPeers: {versions}.")
    print(note)


if __name__ == "__main__":
    main()
