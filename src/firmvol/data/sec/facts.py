"""One filer's file -> one value for each item and period.

A fact's `fy`, `fp` and `frame` describe its filing or the calendar, not its period: none is read.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache, lru_cache, partial
from itertools import combinations
from statistics import median
from typing import Any, NamedTuple

import msgspec

from firmvol.data.sec.tags import Item, Term
from firmvol.data.sec.tally import Rule, Tally

ANNUAL_FORMS = frozenset({"10-K", "10-K/A", "10-KT", "10-KT/A"})
FORMS = ANNUAL_FORMS | {"10-Q", "10-Q/A", "10-QT", "10-QT/A"}
EARLIEST_END = date(1990, 1, 1).toordinal()
ROUNDING = 0.01
"""Two reports of one figure that differ by less than this share are the same."""

Period = tuple[int, int]
"""First and last day, as ordinals. A stock has no first day, which is written 0."""
Filing = tuple[int, str, bool]
"""The day filed, the accession number, and whether it is an annual report."""
Reports = dict[Period, dict[Filing, dict[str, float]]]


class Value(NamedTuple):
    """`line` is the number of the item's line in the tag table that supplied it.

    `terms` are those of the line that it used, and `stated` is all that its filing gives for the
    period. A value that we computed from several periods has neither.
    """

    amount: float
    line: int
    filed: int
    terms: Sequence[Term] = ()
    stated: Mapping[str, float] = {}

    def made_like(self, other: "Value") -> float | None:
        """The amount under the tags of `other`, if this value's filing has them."""
        if other.terms and all(term.tag in self.stated for term in other.terms):
            return sum(term.sign * self.stated[term.tag] for term in other.terms)
        return None


class Figures(NamedTuple):
    """By period and the item's number; `in_annual_report` are the periods that a 10-K has."""

    values: dict[Period, dict[int, Value]]
    in_annual_report: set[Period]


class Fact(msgspec.Struct, gc=False):
    start: str | None = None
    end: str | None = None
    val: float | None = None
    accn: str | None = None
    form: str | None = None
    filed: str | None = None


class _Tag(msgspec.Struct):
    units: dict[str, list[Fact]] = {}


class FactReader:
    """Decodes only the tags of `items`. `latest` takes each figure from the last filing with it."""

    def __init__(self, items: tuple[Item, ...], latest: bool) -> None:
        self.items, self.latest = items, latest
        tags = {term.tag for item in items for line in item.terms for term in line}
        self._positive = {
            term.tag for item in items if item.positive for line in item.terms for term in line
        }
        self._taxonomies: dict[str, list[str]] = {"ifrs-full": []}
        for tag in sorted(tags):
            self._taxonomies.setdefault(tag.rpartition(":")[0] or "us-gaap", []).append(tag)
        parts = {
            name: _struct({tag.rpartition(":")[2]: _Tag for tag in its_tags})
            for name, its_tags in self._taxonomies.items()
        }
        self._decoder = msgspec.json.Decoder(_struct({"cik": int | str, "facts": _struct(parts)}))
        self._plan = lru_cache(maxsize=4096)(self._lines_allowed)

    def read(self, content: bytes, tally: Tally) -> tuple[int | None, Figures]:
        """The CIK that the file states, and its figures. A damaged file raises ValueError."""
        try:
            cik, facts = msgspec.structs.astuple(self._decoder.decode(content))
        except msgspec.DecodeError as error:
            raise ValueError(str(error)) from None
        cik = None if cik is None else int(cik)
        parts = msgspec.structs.astuple(facts) if facts else ()
        reports = _reports(self._tags(parts), tally)
        if not reports:
            tally[Rule.IFRS if parts and parts[0] else Rule.NO_ACCOUNTS] += 1
        for period in reports:
            self._reconcile(period, reports, tally)
        values = {period: self._choose(filings, tally) for period, filings in reports.items()}
        annual = {period for period, filings in reports.items() if any(f[2] for f in filings)}
        return cik, Figures({period: v for period, v in values.items() if v}, annual)

    def _tags(self, parts: tuple[Any, ...]) -> Iterator[tuple[str, _Tag]]:
        for tags, part in zip(self._taxonomies.values(), parts, strict=False):
            if part:
                found = zip(tags, msgspec.structs.astuple(part), strict=True)
                yield from ((tag, facts) for tag, facts in found if facts)

    def _reconcile(self, period: Period, reports: Reports, tally: Tally) -> None:
        """Repair the values that another filing shows to have the wrong scale or sign."""
        filings = reports[period]
        seen: dict[str, float] = {}
        disputed = {
            tag
            for values in filings.values()
            for tag, amount in values.items()
            if seen.setdefault(tag, amount) != amount
        }
        tally[Rule.REPEAT] -= len(seen)
        for tag in disputed:
            having = [filings[filing] for filing in sorted(filings) if tag in filings[filing]]
            around = partial(_around, tag, period, reports)
            for earlier, later in combinations(having, 2):
                if _differ_in_scale(earlier[tag], later[tag]):
                    earlier[tag] = later[tag] = _right_scale(earlier[tag], later[tag], around())
                    tally[Rule.SCALE] += 1
            for earlier, later in combinations(having, 2):
                if abs(earlier[tag] + later[tag]) < ROUNDING * abs(later[tag]):
                    votes = [1.0] if tag in self._positive else [v[tag] for v in having]
                    sign = _commoner_sign(votes) or _commoner_sign(around()) or later[tag]
                    for values in (earlier, later):
                        values[tag] = math.copysign(values[tag], sign)
                    tally[Rule.SIGN] += 1
            first, last = having[0][tag], having[-1][tag]
            tally[Rule.RESTATED] += abs(last - first) > ROUNDING * abs(first)

    def _choose(self, filings: dict[Filing, dict[str, float]], tally: Tally) -> dict[int, Value]:
        chosen: dict[int, Value] = {}
        for filing in sorted(filings, reverse=self.latest):
            values = filings[filing]
            for item, lines in self._plan(tuple(values)):
                if item in chosen:
                    continue
                amount, line, used = -math.inf, *lines[0]
                for number, terms in lines:
                    total = 0.0
                    for sign, tag, _ in terms:
                        total += sign * values[tag]
                    if total > amount:
                        amount, line, used = total, number, terms
                if amount < 0 and self.items[item].positive:
                    tally[Rule.NEGATIVE] += 1
                else:
                    chosen[item] = Value(amount, line, filing[0], used, values)
        return chosen

    def _lines_allowed(
        self, tags: tuple[str, ...]
    ) -> list[tuple[int, list[tuple[int, list[Term]]]]]:
        allowed = ((number, item.allowed_by(tags)) for number, item in enumerate(self.items))
        return [(number, lines) for number, lines in allowed if lines]


def _struct(fields: dict[str, Any]) -> Any:
    """A type for which the decoder skips every other key. Any key may be absent."""
    names = {f"field_{number}": key for number, key in enumerate(fields)}
    optional = [(name, fields[key] | None, None) for name, key in names.items()]
    return msgspec.defstruct("Part", optional, rename=names)


@cache
def _day(text: str | None) -> int:
    """An ordinal; 0 for no date, and -1 for a bad one."""
    try:
        return date.fromisoformat(text).toordinal() if text else 0
    except ValueError:
        return -1


def _reports(tags: Iterator[tuple[str, _Tag]], tally: Tally) -> Reports:
    reports: Reports = defaultdict(lambda: defaultdict(dict))
    for tag, found in tags:
        dollars = found.units.get("USD", [])
        wanted = [fact for fact in dollars if fact.form in FORMS]
        kept = 0
        for fact in wanted:
            start, end, filed = _day(fact.start), _day(fact.end), _day(fact.filed)
            if fact.val is not None and 0 <= start <= end and EARLIEST_END <= end <= filed:
                filing = (filed, fact.accn or "", fact.form in ANNUAL_FORMS)
                reports[start, end][filing][tag] = fact.val
                kept += 1
        total = sum(map(len, found.units.values()))
        tally[Rule.FACTS] += total
        tally[Rule.CURRENCY] += total - len(dollars)
        tally[Rule.FORM] += len(dollars) - len(wanted)
        tally[Rule.UNDATED] += len(wanted) - kept
        tally[Rule.REPEAT] += kept  # less one for each tag and period, in `_reconcile`
    return reports


def _differ_in_scale(a: float, b: float) -> bool:
    if not a or not b:
        return False
    thousands = (math.log10(abs(a)) - math.log10(abs(b))) / 3
    return round(thousands) != 0 and abs(1000 ** (thousands - round(thousands)) - 1) < ROUNDING


def _around(tag: str, period: Period, reports: Reports) -> list[float]:
    """The tag's values within two years, in filings that lack `period`."""
    parties = {filing for filing, values in reports[period].items() if tag in values}
    return [
        values[tag]
        for (_, end), filings in reports.items()
        if abs(end - period[1]) <= 740
        for filing, values in filings.items()
        if values.get(tag) and filing not in parties
    ]


def _right_scale(earlier: float, later: float, around: list[float]) -> float:
    """Either filing may be the wrong one. Short of evidence, the later is the correction."""
    usual = median(map(abs, around or [later]))
    return min(later, earlier, key=lambda amount: abs(math.log(abs(amount) / usual)))


def _commoner_sign(amounts: list[float]) -> int:
    """Positive, negative, or 0 for a tie."""
    return sum((amount > 0) - (amount < 0) for amount in amounts)
