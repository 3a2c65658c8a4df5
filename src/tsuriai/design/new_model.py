"""Writing a model that a search has changed, with the ground motions that it was fitted to.

Matching the records again would scale them to the stiffer model, and so move the earthquake with
the design. The suite that is written beside the model keeps them as they were.
"""

from collections.abc import Sequence
from itertools import count, repeat
from pathlib import Path

from ..files.writing import write_csv, write_text
from ..motion.options import RecordOptions
from ..motion.record import Origin, Record, label
from ..motion.sequences import event_starts, events_of, with_events
from ..motion.suites import suite_text
from ..structure.building import Building
from ..structure.model_text import model_text

_MOST_LISTED = 50  # records whose scales head the model


def suite_beside(model: Path) -> Path:
    """Return the name of a new model's suite."""
    return model.with_name(f"{model.stem}.records.toml")


def _kept(record: Record, file: Path, force: bool) -> Record:
    """Return a record that a suite can name. One that was made for a model is written to `file`."""
    origin = record._origin
    if origin and not (origin.source.startswith("assumed:") or "target=energy" in origin.source):
        return record
    if event_starts(record):
        files = (file.with_stem(f"{file.stem}-{number}") for number in count(1))
        events = list(map(_kept, events_of(record), files, repeat(force)))
        return with_events(record._with(_origin=None), events)
    file.parent.mkdir(exist_ok=True)
    samples = zip(record.time.round(9).tolist(), record.unscaled.tolist(), strict=True)
    write_csv(file, [("time [s]", "acceleration [m/s2]"), *samples], force)
    options = RecordOptions(name=label(record.name, record.component))
    return record._with(_origin=Origin(str(file.resolve()), None, options))


def write_model(
    path: Path, building: Building, records: Sequence[Record], comments: Sequence[str], force: bool
) -> None:
    """Write a model under some comments and its records' scales, and beside it their suite."""
    suite = suite_beside(path)
    folder = suite.with_suffix("")
    kept = [_kept(own, folder / f"{number}.csv", force) for number, own in enumerate(records, 1)]
    write_text(suite, suite_text(kept, path.parent), force)
    lines = [*comments, f"It was run under the records of {suite.name}, at these scales:"]
    lines += [f"  {label(r.name, r.component)}: {r.scale:.6g}" for r in records[:_MOST_LISTED]]
    head = "".join(f"# {' '.join(line.splitlines())}\n" for line in lines)
    write_text(path, head + model_text(building), force)
