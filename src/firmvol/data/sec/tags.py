"""The table of tags, with the user's additions. The Snakefile imports this: keep it light."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from firmvol.errors import InputError

TagTable = dict[str, dict[str, Any]]
_TAG = r"(?:[\w-]+:)?\w+"
_TERM = rf"(?:{_TAG}|\[{_TAG}\])"
_RESERVED = ("firm", "date", "year", "quarter", "fiscal_year", "fiscal_quarter", "sic", "country")


class Term(NamedTuple):
    sign: int
    tag: str
    is_optional: bool


@dataclass(frozen=True)
class Item:
    """One item of the accounts; tags.yaml explains the fields. `lines` are as written there."""

    name: str
    lines: tuple[str, ...]
    terms: tuple[tuple[Term, ...], ...]
    largest: bool
    positive: bool

    def allowed_by(self, tags: Collection[str]) -> list[tuple[int, list[Term]]]:
        """The lines that a filing with these tags can supply, by number, with their terms."""
        allowed = [
            (number, [term for term in line if term.tag in tags])
            for number, line in enumerate(self.terms)
            if all(term.is_optional or term.tag in tags for term in line)
        ]
        return [line for line in allowed if line[1]][: None if self.largest else 1]


def tag_table(added: Mapping[str, list[str]] | None = None) -> TagTable:
    """The table in tags.yaml. The `added` lines follow an item's own, or make a new item."""
    table = yaml.safe_load(Path(__file__).with_name("tags.yaml").read_text(encoding="utf-8"))
    for name, lines in (added or {}).items():
        if name in _RESERVED:
            raise InputError(f"sec.tags.{name} is no item of the accounts: choose another name.")
        for line in lines:
            if not re.fullmatch(rf"{_TERM}( [+-] {_TERM})*", line):
                raise InputError(
                    f"sec.tags.{name} has {line!r}. Write a tag, or a sum such as "
                    "`Depreciation + [AmortizationOfIntangibleAssets]`, with spaces around signs."
                )
        table.setdefault(name, {"tags": []})["tags"] += lines
    return table


def items_of(table: TagTable) -> tuple[Item, ...]:
    return tuple(
        Item(
            name,
            tuple(entry["tags"]),
            tuple(map(_terms, entry["tags"])),
            entry.get("largest", False),
            entry.get("positive", False),
        )
        for name, entry in table.items()
    )


def _terms(line: str) -> tuple[Term, ...]:
    words = ["+", *line.split()]
    return tuple(
        Term(int(f"{sign}1"), word.strip("[]").removeprefix("us-gaap:"), word.startswith("["))
        for sign, word in zip(words[::2], words[1::2], strict=True)
    )
