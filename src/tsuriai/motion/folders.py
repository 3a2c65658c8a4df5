"""The records of a folder or an archive."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..base.errors import InputError, OtherKindError, at, warn
from ..base.phrases import Phrase, first_few
from ..base.threads import Progress, in_threads, thread_count
from ..files.archives import archive_kind, joined, unpack
from ..files.blocks import PARSER, Page
from ..files.leftovers import warn_of
from ..files.names import printable
from ..files.text import read_bytes
from . import formats
from .channels import Numbered, Sensor, called, horizontals, records_of, sensors_of, warn_of_sensors
from .formats.channel import Channel, is_horizontal
from .options import RecordOptions
from .record import Record

_NO_RECORD = re.compile(
    r"(?i)(readme|license)(\.\w+)?|_SearchResults\.csv"
    r"|.*\.(md|toml|json|h5|png|jpe?g|gif|svg|e?ps|pdf|html?|py|ini|db|kwin|vt2|dt2)"
)
_HIDDEN = re.compile(r"(^|/)(\.(?!\.?/)|~\$|__MACOSX)")
_FILES_A_TURN, _TURNS_AHEAD = 16, 32
_OTHER = Phrase("no acceleration record")
_VERTICAL, _FOLDER = Phrase("vertical"), Phrase("a folder")
_WITHOUT = Phrase("without the component")


@dataclass(frozen=True)
class Member:
    """A file on disk, or one that was unpacked."""

    place: str  # within the folder or the archive, with forward slashes
    content: Path | bytes

    @property
    def name(self) -> str:
        """The file's own name."""
        return self.place.rpartition("/")[2]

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


def _parsed_in_threads(members: list[Member]) -> Generator[list[Channel] | None, None, None]:
    """Yield, in order, the channels of each file that could be parsed ahead of its turn."""
    turns = [members[i : i + _FILES_A_TURN] for i in range(0, len(members), _FILES_A_TURN)]
    PARSER.expect(len(members))
    # The parser is loaded on this thread, since Ctrl-C can stop a compilation only here.
    while turns and not PARSER.is_loaded:
        yield from map(_parse_ahead, turns.pop(0))
    threads = thread_count(None) if len(turns) > 1 else 1
    # The caller waits for many turns, or it would keep the interpreter from the threads.
    for first in range(0, len(turns), _TURNS_AHEAD):
        some = turns[first : first + _TURNS_AHEAD]
        for turn in list(in_threads(lambda turn: list(map(_parse_ahead, turn)), some, threads)):
            yield from turn


def _is_no_record(page: Page, error: InputError, *, is_unpacked: bool) -> bool:
    """Return whether a file that cannot be read is something else, and not a faulty record.

    An archive comes with whatever its maker put in. A folder is the user's own choice, so there
    only prose and an agency's other products, such as spectra, are left out.
    """
    try:
        lines = [line for line in page.lines if line.strip()]
    except InputError:
        return is_unpacked
    if isinstance(error, OtherKindError):
        return is_unpacked or formats.is_claimed(page)
    rows = sum(len(re.findall(r"\d", line)) > len(re.findall(r"[^\W\d]", line)) for line in lines)
    return 2 * rows <= max(len(lines), 10 * is_unpacked) - 1 and not formats.is_claimed(page)


class _Gatherer:
    """Collects the wanted channels of many files, and notes which files are left out."""

    def __init__(
        self, source: Path, options: RecordOptions, progress: Progress | None, only: str = ""
    ) -> None:
        self.source, self.options, self.progress = source, options, progress
        self.only = only  # the one file within that is wanted
        self._folder = source.absolute()
        self.records: list[Record] = []
        self.left_out: dict[Phrase, list[str]] = defaultdict(list)  # by the reason
        self.verticals: list[str] = []  # that a component's number has chosen
        self.doubts: dict[str, tuple[Phrase, list[str]]] = {}  # with the files of each
        self.sensors: list[Sensor] = []
        self.components: dict[str, None] = {}  # as an ordered set
        self.done = self.due = 0

    def add(self, members: list[Member]) -> None:
        kept = []
        for member in members:
            is_wanted = not self.only or f"{self.only}/".startswith(f"{member.place}/")
            if _HIDDEN.search(member.place) or not is_wanted:
                continue
            if _NO_RECORD.fullmatch(member.name):
                self.left_out[_OTHER].append(member.place)
            else:
                kept.append(member)
        self.due += len(kept)
        namesakes = Counter(member.name for member in kept)
        with closing(_parsed_in_threads(kept)) as parsed:
            for member, channels in zip(kept, parsed, strict=True):
                name = member.name if namesakes[member.name] == 1 else member.place
                self._add_file(member, name, channels)
                self.done += 1
                if self.progress:
                    self.progress(self.done, self.due)

    def _add_file(self, member: Member, name: str, channels: list[Channel] | None) -> None:
        with at(member.place):
            raw = b"" if channels else member.read()
            inner = unpack(raw) if raw and archive_kind(raw) else []
            if not inner:
                self._add_records(member, name, channels or Page(raw))
        if inner:
            self.add([Member(joined(member.place, place), content) for place, content in inner])

    def _add_records(self, member: Member, name: str, file: list[Channel] | Page) -> None:
        options = self.options
        try:
            if isinstance(file, Page):
                channels = formats.channels(file, options.wrapped, options.overrule, options.dt)
            else:
                channels = file
            chosen = self._chosen(member, channels)
            again = f"{self._folder}/{member.place}"
            self.records += records_of(chosen, channels, again, name, options)
            self.sensors += sensors_of(chosen)
            for doubt in channels[0].doubts if chosen else ():
                self.doubts.setdefault(doubt.template, (doubt, []))[1].append(member.place)
        except InputError as error:
            is_unpacked = isinstance(member.content, bytes)
            if not (isinstance(file, Page) and _is_no_record(file, error, is_unpacked=is_unpacked)):
                raise
            self.left_out[_OTHER].append(member.place)

    def _chosen(self, member: Member, channels: list[Channel]) -> Numbered:
        wanted = self.options.component
        if wanted is None:
            chosen = horizontals(channels)
            if not chosen:
                self.left_out[_VERTICAL].append(member.place)
            return chosen
        self.components |= dict.fromkeys(channel.name for channel in channels if channel.name)
        chosen = called(channels, wanted)
        if wanted.isdecimal() and any(is_horizontal(c.name) is False for _, c in chosen):
            self.verticals.append(member.place)
        # A file that is plainly another direction is what --component means to leave out.
        is_other = all(is_horizontal(channel.name) is not None for channel in channels)
        if not chosen and (not is_other or re.fullmatch("[1-9]", wanted)):
            self.left_out[_WITHOUT].append(member.place)
        return chosen

    def result(self, kind: str) -> list[Record]:
        source = printable(str(self.source))
        for reason, places in self.left_out.items():
            template = "{source}: left out ({reason}): {files}."
            warn(Phrase(template, source=source, reason=reason, files=first_few(places)))
        for doubt, places in self.doubts.values():
            warn_of(first_few(places, 1), [doubt])
        if self.verticals:
            template = (
                "{source}: component {number} is vertical in {files}; choose by name, or leave "
                "--component out."
            )
            number, files = self.options.component, first_few(self.verticals)
            warn(Phrase(template, source=source, number=number, files=files))
        if not self.records and self.components:
            raise InputError(
                f"no component is called {self.options.component!r}; choose among "
                f"{first_few(list(self.components), 20)}."
            )
        if self.only and not self.due:
            raise InputError("the archive holds no such file; check the name.")
        if not self.records:
            raise InputError(f"the {kind} holds no horizontal record.")
        warn_of_sensors(source, self.sensors)
        return self.records


def folder_records(folder: Path, options: RecordOptions, progress: Progress | None) -> list[Record]:
    """Return the records of a folder's files and archives, in the order of their names."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: os.path.normcase(entry.name))
    except OSError as error:
        raise InputError(f"the folder cannot be read ({error.strerror}).") from None
    gatherer, members = _Gatherer(folder, options, progress), []
    for entry in entries:
        if not entry.is_dir():
            members.append(Member(printable(entry.name), folder / entry.name))
        elif not entry.name.startswith("."):
            gatherer.left_out[_FOLDER].append(printable(entry.name))
    gatherer.add(members)
    return gatherer.result("folder")


def archive_records(
    members: list[Member],
    source: Path,
    only: str,
    options: RecordOptions,
    progress: Progress | None,
) -> list[Record]:
    """Return the records among the files of an archive, or those of the file `only` in it."""
    gatherer = _Gatherer(source, options, progress, only)
    gatherer.add(members)
    return gatherer.result("archive")
