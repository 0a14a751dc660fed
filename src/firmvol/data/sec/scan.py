"""Go through every filer's file once, on all the cores given, for both tables."""

import logging
import multiprocessing
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from firmvol.data.sec.archive import DAMAGE, Archive, cik_of
from firmvol.data.sec.facts import FactReader
from firmvol.data.sec.periods import Calendar, Row
from firmvol.data.sec.tags import Item
from firmvol.data.sec.tally import Rule, Tally

KINDS = ("annual", "quarterly")

log = logging.getLogger("firmvol")


class Block(NamedTuple):
    """Rows of one filer. `keys` are the closing day, the fiscal year and the fiscal quarter.

    `amounts` and `lines` have a column for each item; a missing value's line is -1.
    """

    cik: int
    keys: np.ndarray
    amounts: np.ndarray
    lines: np.ndarray


@dataclass
class Scan:
    """What one file gave, or the sum of many."""

    facts: Tally = field(default_factory=Counter)
    days: dict[str, Tally] = field(default_factory=lambda: {kind: Counter() for kind in KINDS})
    blocks: dict[str, list[Block]] = field(default_factory=lambda: {kind: [] for kind in KINDS})
    ciks: set[int] = field(default_factory=set)
    damaged: list[str] = field(default_factory=list)

    def add(self, other: "Scan") -> None:
        self.facts[Rule.FILES] += 1
        if self.ciks & other.ciks:
            self.facts[Rule.SECOND_FILE] += 1
            return
        self.facts.update(other.facts)
        self.ciks |= other.ciks
        self.damaged += other.damaged
        for kind in KINDS:
            self.days[kind].update(other.days[kind])
            self.blocks[kind] += other.blocks[kind]


def scan(archive: Archive, items: tuple[Item, ...], latest: bool, cores: int = 1) -> Scan:
    members, whole = archive.members(), Scan()
    for done, part in enumerate(_parts(archive, members, items, latest, cores), start=1):
        whole.add(part)
        if done % 250 == 0:
            log.info("Filers read: %d of %d", done, len(members))
    return whole


def _parts(
    archive: Archive, members: list[str], items: tuple[Item, ...], latest: bool, cores: int
) -> Iterator[Scan]:
    # Other ways to start a worker would run the calling script again.
    if min(cores, len(members)) == 1 or "fork" not in multiprocessing.get_all_start_methods():
        reader = FactReader(items, latest)
        yield from (_read(archive, reader, member) for member in members)
        return
    context, setup = multiprocessing.get_context("fork"), (archive.path, items, latest)
    with ProcessPoolExecutor(min(cores, len(members)), context, _start_worker, setup) as pool:
        try:
            yield from pool.map(_read_in_worker, members, chunksize=8)
        except BrokenProcessPool:
            raise MemoryError("A worker was stopped; try fewer cores.") from None


_worker: list[tuple[Archive, FactReader]] = []


def _start_worker(path: Path, items: tuple[Item, ...], latest: bool) -> None:
    """Each opens the archive itself, since an inherited file would share its position."""
    _worker.append((Archive(path), FactReader(items, latest)))


def _read_in_worker(member: str) -> Scan:
    return _read(*_worker[0], member)


def _read(archive: Archive, reader: FactReader, member: str) -> Scan:
    part = Scan()
    try:
        stated, figures = reader.read(archive.read(member), part.facts)
        cik = cik_of(member) or stated
        if figures.values and not cik:
            raise ValueError("it has no CIK")
    except DAMAGE:
        return Scan(Counter([Rule.DAMAGED]), damaged=[member])
    if cik and figures.values:
        part.ciks.add(cik)
        calendar = Calendar(figures, reader.items, reader.latest)
        for kind, rows_of in (("annual", calendar.years), ("quarterly", calendar.quarters)):
            if rows := rows_of(part.days[kind]):
                part.blocks[kind].append(_block(cik, rows, len(reader.items)))
    return part


def _block(cik: int, rows: list[Row], width: int) -> Block:
    amounts, lines = [np.nan] * (len(rows) * width), [-1] * (len(rows) * width)
    for place, row in enumerate(rows):
        for item, value in row.values.items():
            amounts[place * width + item], lines[place * width + item] = value.amount, value.line
    return Block(
        cik,
        np.array([row[:3] for row in rows], np.int32),
        np.array(amounts).reshape(-1, width),
        np.array(lines, np.int16).reshape(-1, width),
    )
