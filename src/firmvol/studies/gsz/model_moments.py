"""Tables 4 to 6: the same moments of the model's simulations and of US data."""

from collections.abc import Mapping

import pandas as pd

from firmvol.measures.frequency import averaged, checked_log
from firmvol.models.gsz import statistics

SAMPLE = pd.period_range("1962Q1", "2012Q3", freq="Q")
GROWING = {
    "Y": "business_output",
    "I": "equipment_software",
    "C": "nondurables_services",
    "H": "business_hours",
}
SERIES = GROWING | {"S": "credit_spread", "STD(S)": "spread_dispersion"}
ROW = ["shock", "economy"]


def model_tables(histories: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """`cycles`, `margins` and `spreads` (tables 4, 5 and 6) from simulations of one shock each."""
    cycles, margins, spreads = {}, {}, {}
    for (shock, economy), history in histories.groupby(ROW):
        series = statistics.percent_deviations(history)
        cycles[shock, economy] = statistics.business_cycle_moments(series)
        if shock != "technology":
            margins[shock, economy] = statistics.adjustment_margins(history, str(shock))
        if economy == "frictions":
            spreads[shock, economy] = statistics.spread_cyclicality(series)
    tables = {"cycles": cycles, "margins": margins, "spreads": spreads}
    return {name: pd.DataFrame(rows).T.rename_axis(ROW) for name, rows in tables.items()}


def data_rows(macro: Mapping[str, pd.Series]) -> dict[str, pd.Series]:
    """The data's `cycles` and `spreads`, of growth in percent and of the levels of spreads."""
    columns = {}
    for symbol, name in SERIES.items():
        series = averaged(macro[name], "Q").reindex(SAMPLE.union(SAMPLE - 1)).astype(float)
        columns[symbol] = 100 * checked_log(series).diff() if symbol in GROWING else series
    data = pd.DataFrame(columns).loc[SAMPLE]
    return {
        "cycles": statistics.business_cycle_moments(data),
        "spreads": statistics.spread_cyclicality(data),
    }


def with_data_row(table: pd.DataFrame, moments: pd.Series) -> pd.DataFrame:
    return pd.concat([table, moments.to_frame(("data", "")).T]).rename_axis(table.index.names)
