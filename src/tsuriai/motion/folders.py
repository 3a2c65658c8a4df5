"""The records of a folder or an archive."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path, PurePath

from ..base.errors import InputError, at, warn
from ..base.threads import in_threads, thread_count
from ..files.archives import archive_kind, unpack
from ..files.blocks import PARSER, Page
from ..files.names import printable
from ..files.text import read_bytes
from . import formats
from .channels import Numbered, called, horizontals, records_of, warn_if_mixed
from .formats.channel import Channel, is_horizontal
from .options import RecordOptions
from .record import Record

Progress = Callable[[int, int], None]

_NO_RECORD = re.compile(
    r"(?i)(readme|license)(\.\w+)?|_SearchResults\.csv"
    r"|.*\.(md|toml|json|h5|png|jpe?g|gif|svg|e?ps|pdf|html?|py|ini|db|kwin|vt2|dt2)"
)
_FILES_A_TURN = 16
_MOST_NAMED = 3  # in a warning of files that are left out


@dataclass(frozen=True)
class Member:
    """A file on disk, or one that was unpacked."""

    place: PurePath  # within the folder or the archive
    content: Path | bytes

    def read(self) -> bytes:
        """Return the file's content."""
        return self.content if isinstance(self.content, bytes) else read_bytes(self.content)


def _parse_ahead(member: Member) -> list[Channel] | None:
    """Parse an agency's file on any thread. All else, and all faults, wait for their turn."""
    try:
        page = Page(member.read())
        return formats.agency_channels(page) if page.is_plain else None
    except InputError:
        return None


def _parsed_in_threads(members: list[Member]) -> Iterator[list[Channel] | None]:
    """Yield, in order, the channels of each file that could be parsed ahead of its turn."""
    turns = [members[i : i + _FILES_A_TURN] for i in range(0, len(members), _FILES_A_TURN)]
    # The parser is loaded on this thread, since Ctrl-C can stop a compilation only here.
    while turns and not PARSER.is_loaded:
        yield from map(_parse_ahead, turns.pop(0))
    threads = thread_count(None) if len(turns) > 1 else 1
    for turn in in_threads(lambda turn: list(map(_parse_ahead, turn)), turns, threads):
        yield from turn


def _could_be_a_table(page: Page) -> bool:
    """Return whether a file is text, and most of its lines begin with a number."""
    try:
        lines = [line for line in page.lines if line.strip()]
    except InputError:
        return False
    return 2 * sum(bool(re.match(r"\W*\d", line)) for line in lines) > max(len(lines), 10)


class _Gatherer:
    """Collects the wanted channels of many files, and notes which files are left out."""

    def __init__(self, options: RecordOptions, progress: Progress | None) -> None:
        self.options, self.progress = options, progress
        self.records: list[Record] = []
        self.left_out: dict[str, list[PurePath]] = defaultdict(list)  # by the reason
        self.in_borehole: set[bool] = set()
        self.components: dict[str, None] = {}  # as an ordered set
        self.done = self.due = 0

    def add(self, members: list[Member]) -> None:
        kept = []
        for member in members:
            if any(part.startswith((".", "~$", "__MACOSX")) for part in member.place.parts):
                continue
            if _NO_RECORD.fullmatch(member.place.name):
                self.left_out["no acceleration record"].append(member.place)
            else:
                kept.append(member)
        self.due += len(kept)
        namesakes = Counter(member.place.name for member in kept)
        with closing(_parsed_in_threads(kept)) as parsed:  # type: ignore[type-var]
            for member, channels in zip(kept, parsed, strict=True):
                place = member.place
                name = place.name if namesakes[place.name] == 1 else place.as_posix()
                self._add_file(member, printable(name), channels)
                self.done += 1
                if self.progress:
                    self.progress(self.done, self.due)

    def _add_file(self, member: Member, name: str, channels: list[Channel] | None) -> None:
        with at(printable(member.place.as_posix())):
            raw = b"" if channels else member.read()
            inner = unpack(raw) if archive_kind(raw) else None
            if inner is None and (channels := channels or self._channels(member, Page(raw))):
                chosen = self._chosen(member, channels)
                self.in_borehole |= {channel.in_borehole for _, channel in chosen}
                self.records += records_of(chosen, len(channels), name, self.options)
        if inner is not None:
            bare = member.place.with_suffix("")  # for a single compressed file
            self.add([Member(member.place / p if p.name else bare, data) for p, data in inner])

    def _channels(self, member: Member, page: Page) -> list[Channel]:
        """Return a file's channels. What an archive holds besides its records gives none."""
        options = self.options
        try:
            return formats.channels(page, options.wrapped, options.overrule, options.dt)
        except InputError as error:
            is_foreign = formats.holds_no_record(error) or not (
                formats.is_claimed(page) or _could_be_a_table(page)
            )
            if isinstance(member.content, Path) or not is_foreign:
                raise
        self.left_out["no acceleration record"].append(member.place)
        return []

    def _chosen(self, member: Member, channels: list[Channel]) -> Numbered:
        wanted = self.options.component
        if wanted is None:
            chosen = horizontals(channels)
            if not chosen:
                self.left_out["vertical"].append(member.place)
            return chosen
        self.components |= dict.fromkeys(channel.name for channel in channels if channel.name)
        chosen = called(channels, wanted)
        # A file that is plainly another direction is what --component means to leave out.
        is_other = all(is_horizontal(channel.name) is not None for channel in channels)
        if not chosen and (not is_other or re.fullmatch("[1-9]", wanted)):
            self.left_out[f"no component {wanted}"].append(member.place)
        return chosen

    def result(self, source: object, kind: str) -> list[Record]:
        for reason, places in self.left_out.items():
            names = ", ".join(printable(place.as_posix()) for place in places[:_MOST_NAMED])
            more = f" and {len(places) - _MOST_NAMED} more" if len(places) > _MOST_NAMED else ""
            warn(f"{source}: left out ({reason}): {names}{more}.")
        if not self.records and self.components:
            raise InputError(
                f"no component is called {self.options.component!r}; choose among "
                f"{', '.join(list(self.components)[:20])}."
            )
        if not self.records:
            raise InputError(f"the {kind} holds no horizontal record.")
        warn_if_mixed(source, self.in_borehole)
        return self.records


def folder_records(folder: Path, options: RecordOptions, progress: Progress | None) -> list[Record]:
    """Return the records of a folder's files and archives, in the order of their names."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: os.path.normcase(entry.name))
    except OSError as error:
        raise InputError(f"the folder cannot be read ({error.strerror}).") from None
    gatherer, members = _Gatherer(options, progress), []
    for entry in entries:
        if not entry.is_dir():
            members.append(Member(PurePath(entry.name), Path(entry.path)))
        elif not entry.name.startswith("."):
            gatherer.left_out["a folder"].append(PurePath(entry.name))
    gatherer.add(members)
    return gatherer.result(printable(str(folder)), "folder")


def archive_records(
    members: list[Member], source: Path, options: RecordOptions, progress: Progress | None
) -> list[Record]:
    """Return the records among the files of an archive."""
    gatherer = _Gatherer(options, progress)
    gatherer.add(members)
    return gatherer.result(printable(str(source)), "archive")
