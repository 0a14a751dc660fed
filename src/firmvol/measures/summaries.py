"""Summary statistics, and samples cut to a period."""

import pandas as pd

from firmvol.measures.ledger import Ledger


def summary_statistics(variables: dict[str, pd.Series]) -> pd.DataFrame:
    """A row for each `variable` that has any value, with its mean, sd, min, median and max."""
    statistics = ["mean", "std", "min", "median", "max"]
    rows = {name: values.agg(statistics) for name, values in variables.items() if values.count()}
    table = pd.DataFrame.from_dict(rows, orient="index").rename(columns={"std": "sd"})
    return table.rename_axis("variable").reset_index()


def sample_sizes(sample: pd.DataFrame, *units: str) -> pd.DataFrame:
    """One row: the observations, and how many of each unit, such as "firm", there are."""
    sizes = {f"{unit}s": sample[unit].nunique() for unit in units}
    return pd.DataFrame([{"observations": len(sample), **sizes}])


def in_period(times: pd.Series, first: str | None, last: str | None) -> pd.Series:
    """Whether dates or periods end within the quarters `first` to `last`; None is no limit."""
    is_dates = times.dtype.kind == "M"
    quarters = times.dt.to_period("Q") if is_dates else times.dt.asfreq("Q")
    return quarters.between(first or quarters.min(), last or quarters.max())


def cut_to_period(
    table: pd.DataFrame, time: str, first: str | None, last: str | None, ledger: Ledger
) -> pd.DataFrame:
    return ledger.keep(table, in_period(table[time], first, last), "Outside the sample period")
