"""The two plain files that carry our results into a user's own work."""

import pandas as pd

from firmvol.provenance import Source
from firmvol.reporting.text import spreadsheet_safe

FIRM_COLUMNS = ["firm", "year", "y", "l", "k", "i", "productivity", "shock"]


def tidy_firms(firms: pd.DataFrame, source: Source) -> pd.DataFrame:
    tidy = firms.reindex(columns=FIRM_COLUMNS)
    return tidy.assign(firm=tidy["firm"].map(spreadsheet_safe), data=source.kind)


def tidy_series(series: pd.DataFrame, source: Source) -> pd.DataFrame:
    return series.reset_index().assign(data=source.kind)
