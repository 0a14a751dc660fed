"""Whether a sample of firms spans the years of the paper that it is scored against."""

import pandas as pd

from firmvol.provenance import Source, weakest

LEAST_OVERLAP = 0.75
"""The years in both spans, as a share of those in either."""


def for_years(source: Source, years: pd.Series, paper: tuple[int, int]) -> Source:
    """Add both spans to the credit of real data that are for mostly other years."""
    ours, theirs = (set(range(a, b + 1)) for a, b in ((years.min(), years.max()), paper))
    if source.kind == "simulated" or len(ours & theirs) >= LEAST_OVERLAP * len(ours | theirs):
        return source
    span = f"firms of {min(ours)}-{max(ours)}, where the paper has {paper[0]}-{paper[1]}"
    return weakest(source, Source(source.kind, span))
