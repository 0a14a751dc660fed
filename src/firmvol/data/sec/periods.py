"""One filer's figures -> its years and its quarters."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from firmvol.data.sec.facts import ROUNDING, Figures, Value
from firmvol.data.sec.tags import Item
from firmvol.data.sec.tally import Rule, Tally

YEAR = range(350, 381)
QUARTER = range(77, 126)
"""Lengths in days. Some firms' quarters have 12, 16 or 17 weeks."""
SLACK = 7
"""Days by which a firm's filings may disagree on a date."""
COVER_PAGE = range(-245, 121)
"""The days, counted from a year's end, for which its 10-K may state the market value."""
_NEARBY = sorted(range(-SLACK, SLACK + 1), key=abs)

Values = dict[int, Value]


class Row(NamedTuple):
    """`end` is the closing day as filed. A year's `fiscal_quarter` is 4."""

    end: int
    fiscal_year: int
    fiscal_quarter: int
    values: Values


@cache
def nearest_month(day: int) -> int:
    """The month whose end is nearest to this day, counted from January 1970."""
    closing = date.fromordinal(day)
    return 12 * (closing.year - 1970) + closing.month - 1 - (closing.day <= 15)


def fiscal_year(end: int) -> int:
    """Compustat's convention: a year that ends in January to May bears the previous number."""
    return 1970 + (nearest_month(end) - 5) // 12


def _alike(total: Value, part: Value) -> Value:
    """The year to date under the tags of its earlier part, where its own cover more."""
    amount = total.made_like(part)
    if amount is None or not part.amount < amount < (1 - ROUNDING) * total.amount:
        return total
    return part._replace(amount=amount, filed=total.filed)


def _is_narrower(tagged: Value | None, total: Value, part: Value) -> bool:
    """Whether one filing's three months cover less than its year to date and the earlier part."""
    if not tagged or not tagged.terms or tagged.filed != total.filed:
        return False
    # If its tags give the whole year to date, the gap is a restatement of the earlier part.
    covers_less = (total.made_like(tagged) or 0) < (1 - ROUNDING) * total.amount
    is_less = tagged.amount < (1 - ROUNDING) * (total.amount - part.amount)
    return covers_less and is_less and total.terms == part.terms


class Calendar:
    """A filer's flows by their last day and then their first, and its stocks by day."""

    def __init__(self, figures: Figures, items: tuple[Item, ...], latest: bool) -> None:
        self._figures, self._items, self._latest = figures, items, latest
        self._flows: dict[int, dict[int, Values]] = defaultdict(dict)
        self._from: dict[int, dict[int, Values]] = defaultdict(dict)
        self._stocks: dict[int, Values] = {}
        self._market: dict[int, Values] = {}
        market = [item.name for item in items].index("market_value")
        for (start, end), values in sorted(figures.values.items()):
            if start:
                self._flows[end][start] = self._from[start][end] = values
                continue
            self._stocks[end] = {item: value for item, value in values.items() if item != market}
            if market in values:
                self._market[end] = {market: values[market]}
        self._days = len({*self._flows, *self._stocks})
        self._years = sorted(
            (start, end) for start, end in figures.in_annual_report if end - start + 1 in YEAR
        )

    def years(self, tally: Tally) -> list[Row]:
        rows, year_ends = [], {end for _, end in self._years}
        tally[Rule.DAYS] += self._days
        tally[Rule.NO_PERIOD] += self._days
        for end, by_start in self._flows.items():
            if not (flows := self._lasting(YEAR, end, by_start)):
                continue
            tally[Rule.NO_PERIOD] -= 1
            if end not in year_ends:
                tally[Rule.TRAILING] += 1
                continue
            values = self._market_near(end, COVER_PAGE) | self._stocks_at(end, flows) | flows
            rows.append(Row(end, fiscal_year(end), 4, values))
        return self._one_a_month(rows, tally)

    def quarters(self, tally: Tally) -> list[Row]:
        rows: list[Row] = []
        found: dict[int, Values] = {}
        for end in sorted(self._flows):
            if flows := self._quarter(end, found, tally):
                found[end] = flows
                market = self._market_near(end, range(-SLACK, SLACK + 1))
                values = market | self._stocks_at(end, flows) | flows
                rows.append(Row(end, *self._place_in_year(end), values))
        tally[Rule.DAYS] += self._days
        tally[Rule.NO_PERIOD] += self._days - len(rows)
        return self._one_a_month(rows, tally)

    def _prefers(self, new: Value, old: Value | None) -> bool:
        return old is None or (new.filed > old.filed if self._latest else new.filed < old.filed)

    def _lasting(self, days: range, end: int, by_start: dict[int, Values]) -> Values:
        flows: Values = {}
        for start, values in by_start.items():
            if end - start + 1 in days:
                flows |= {i: v for i, v in values.items() if self._prefers(v, flows.get(i))}
        return flows

    def _quarter(self, end: int, found: dict[int, Values], tally: Tally) -> Values:
        """As tagged, or the year to date less its earlier part, by which was filed first."""
        flows = self._lasting(QUARTER, end, self._flows[end])
        subtracted, negative, narrowed = set(), set(), set()
        filed = min if self._latest else max
        for start, totals in self._flows[end].items():
            if not QUARTER.stop <= end - start + 1 < YEAR.stop:
                continue
            for parts in self._earlier_parts(start, end, found):
                for item in totals.keys() & parts.keys():
                    total, part = totals[item], parts[item]
                    has_parts, old = self._items[item].largest, flows.get(item)
                    whole = _alike(total, part) if has_parts else total
                    when = filed(total.filed, part.filed)
                    value = Value(whole.amount - part.amount, whole.line, when)
                    is_fuller = has_parts and _is_narrower(old, whole, part)
                    if not is_fuller and not self._prefers(value, old):
                        continue
                    if value.amount < 0 and self._items[item].positive:
                        negative.add(item)
                    else:
                        flows[item] = value
                        subtracted.add(item)
                        if whole is not total:
                            narrowed.add(item)
        tally[Rule.DIFFERENCED] += len(subtracted)
        tally[Rule.NARROWED] += len(narrowed)
        tally[Rule.NEGATIVE_QUARTER] += len(negative - flows.keys())
        return flows

    def _earlier_parts(self, start: int, end: int, found: dict[int, Values]) -> Iterator[Values]:
        """Flows from `start` to a quarter before `end`: as tagged, else the sum of the quarters."""
        untagged = set(self._flows[end][start])
        for shift in _NEARBY:
            if start + shift in self._from:
                for day, parts in self._from[start + shift].items():
                    if end - day in QUARTER:
                        untagged -= parts.keys()
                        yield parts
        if not untagged:
            return
        days = [start - 1, *(day for day in found if start + SLACK < day < end - SLACK), end]
        if len(days) > 2 and all(b - a in QUARTER for a, b in pairwise(days)):
            quarters = [found[day] for day in days[1:-1]]
            yield {
                item: Value(sum(q[item].amount for q in quarters), 0, quarters[-1][item].filed)
                for item in untagged.intersection(*quarters)
            }

    def _stocks_at(self, end: int, flows: Values) -> Values:
        """A balance sheet dated a few days off counts only if it was filed with the flows."""
        stocks = dict(self._stocks.get(end, {}))
        for day in (end + shift for shift in _NEARBY[1:] if end + shift in self._stocks):
            filed = {value.filed for value in flows.values()}
            stocks = {i: v for i, v in self._stocks[day].items() if v.filed in filed} | stocks
        return stocks

    def _market_near(self, end: int, window: range) -> Values:
        days = [day for day in self._market if day - end in window]
        return self._market[max(days)] if days else {}

    def _place_in_year(self, end: int) -> tuple[int, int]:
        """From the year that holds this day, or until its 10-K is filed, the year to date."""
        holding = (year for year in self._years if year[0] + SLACK < end <= year[1] + SLACK)
        if year := next(holding, None):
            start, year_end = year
        else:
            starts = [start for start in self._flows[end] if end - start + 1 < YEAR.start]
            start = min(starts, default=end - 364)
            year_end = start + 364
        return fiscal_year(year_end), min(max(round((end - start) / 91.3), 1), 4)

    def _one_a_month(self, rows: list[Row], tally: Tally) -> list[Row]:
        """After a merger one CIK has two firms' accounts, days apart. They are never mixed."""
        months = defaultdict(list)
        for row in rows:
            months[nearest_month(row.end)].append(row)
        tally[Rule.SAME_MONTH] += len(rows) - len(months)
        return [rivals[0] if len(rivals) == 1 else self._best(rivals) for rivals in months.values()]

    def _best(self, rivals: list[Row]) -> Row:
        def rank(row: Row) -> tuple[bool, int, int]:
            filed = [value.filed for value in row.values.values()]
            is_stray = 2 * len(filed) <= max(len(rival.values) for rival in rivals)
            return is_stray, -max(filed) if self._latest else min(filed), -len(filed)

        return min(rivals, key=rank)
