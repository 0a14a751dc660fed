"""Every rule that drops or repairs something in the filings, and its line in the sample table."""

from collections import Counter
from enum import Enum, auto
from typing import Any


class Rule(Enum):
    FILES = auto()
    DAMAGED = auto()
    SECOND_FILE = auto()
    IFRS = auto()
    NO_ACCOUNTS = auto()
    FACTS = auto()
    CURRENCY = auto()
    FORM = auto()
    UNDATED = auto()
    REPEAT = auto()
    RESTATED = auto()
    SCALE = auto()
    SIGN = auto()
    NEGATIVE = auto()
    DAYS = auto()
    NO_PERIOD = auto()
    TRAILING = auto()
    SAME_MONTH = auto()
    DOUBLE_DROPPED = auto()
    DOUBLE_KEPT = auto()
    MOVED = auto()
    ABSURD_VALUE = auto()
    DIFFERENCED = auto()
    NARROWED = auto()
    NEGATIVE_QUARTER = auto()


Tally = Counter[Rule]

# For each thing counted: the total, the rules that drop some of it, and those that drop none.
_FILES: tuple[dict[Rule, str], dict[Rule, str]] = (
    {
        Rule.FILES: "Filers' files read",
        Rule.DAMAGED: "Filer: damaged file",
        Rule.SECOND_FILE: "Filer: second file with its CIK",
        Rule.IFRS: "Filer: reports under IFRS",
        Rule.NO_ACCOUNTS: "Filer: no fact in dollars from a 10-K or 10-Q",
    },
    {},
)
_FACTS = (
    {
        Rule.FACTS: "Facts under the listed tags",
        Rule.CURRENCY: "Fact: not in dollars",
        Rule.FORM: "Fact: not from a 10-K or 10-Q",
        Rule.UNDATED: "Fact: no value, or impossible dates",
        Rule.REPEAT: "Fact: same tag and period in another filing",
    },
    {
        Rule.RESTATED: "Restated by over 1%",
        Rule.SCALE: "Repaired, off by a power of 1,000",
        Rule.SIGN: "Repaired, wrong sign",
        Rule.NEGATIVE: "Left out, cannot be negative",
    },
)
_SECOND = {
    Rule.SAME_MONTH: "Day: another period ends in the same month",
    Rule.DOUBLE_DROPPED: "Day: same figures under another CIK",
}
_MENDED = {
    Rule.MOVED: "Moved to the nearest month's end",
    Rule.ABSURD_VALUE: "Left out, market value over 200 times assets",
    Rule.DOUBLE_KEPT: "Kept, same figures under another CIK",
}
_DAYS = {
    "annual": (
        {
            Rule.DAYS: "Filers' closing days",
            Rule.NO_PERIOD: "Day: no flow for a year ends on it",
            Rule.TRAILING: "Day: twelve months, but only in a 10-Q",
            **_SECOND,
        },
        _MENDED,
    ),
    "quarterly": (
        {
            Rule.DAYS: "Filers' closing days",
            Rule.NO_PERIOD: "Day: no flow for a quarter ends on it",
            **_SECOND,
        },
        {
            Rule.DIFFERENCED: "Flows found by subtraction",
            Rule.NARROWED: "Of these, under the earlier quarters' narrower tags",
            Rule.NEGATIVE_QUARTER: "Left out, negative by subtraction",
            **_MENDED,
        },
    ),
}


def sample_steps(facts: Tally, days: Tally, kind: str) -> list[dict[str, Any]]:
    """From the files to the rows of one table, as a Ledger lists them."""
    steps = []
    for tally, (drops, others) in ((facts, _FILES), (facts, _FACTS), (days, _DAYS[kind])):
        total, *_ = drops
        left = tally[total]
        for rule, words in drops.items():
            dropped = 0 if rule is total else tally[rule]
            left -= dropped
            steps.append({"step": words, "dropped": dropped, "left": left})
        steps += [
            {"step": f"{words}: {tally[rule]:,}", "dropped": 0, "left": left}
            for rule, words in others.items()
        ]
    return steps
