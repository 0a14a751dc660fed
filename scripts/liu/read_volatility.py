"""What section 2 says of table 1 and figures 1 to 6. Trends are per decade."""

import numpy as np

from firmvol.measures.trends_cycles import FEWEST_YEARS
from firmvol.reporting.findings import Findings
from firmvol.studies.liu.regressions import trend
from firmvol.studies.liu.sectors import SECTORS
from firmvol.studies.liu.volatility import SIZES
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame

SIXTIES, EARLY_2000S, DECADE_OF_2000S = slice(1960, 1969), slice(2000, 2003), slice(2000, 2009)


def peak_year(series):
    return series.idxmax() if series.notna().any() else np.nan


def table_1(table):
    level, change = table.loc["level"], table.loc["change"]
    return {
        "table_1.level": level["estimate"],
        "table_1.level_se": level["std_error"],
        "table_1.unit_root": (1 - level["estimate"]) / level["std_error"],
        "table_1.change": change["estimate"],
        "table_1.change_se": change["std_error"],
    }


def all_firms(series, trends):
    rolling = series["rolling_vw"].dropna()
    rise = rolling.loc[DECADE_OF_2000S].mean() / rolling.head(3).mean() - 1
    correlations = series.corr(min_periods=3)["dispersion"]
    return {
        "figure_1.trend": trends["dispersion"],
        "figure_1.peak": series["dispersion"].max(),
        "figure_1.peak_year": peak_year(series["dispersion"]),
        "figure_2.trend_ew": trends["cumulated_ew"],
        "figure_2.trend_vw": trends["cumulated_vw"],
        "figure_2.vw_lower": (series["cumulated_vw"] - series["cumulated_ew"]).mean(),
        "figure_2.correlation_ew": correlations["cumulated_ew"],
        "figure_2.correlation_vw": correlations["cumulated_vw"],
        "figure_3.trend_ew": trends["rolling_ew"],
        "figure_3.vw_flatter": trends["rolling_vw"] - trends["rolling_ew"],
        "figure_3.vw_rise": 100 * rise,
    }


def groups(series, trends):
    sectors = trends[list(SECTORS)]
    values = {
        "figure_4.all_rise": trends[list(SIZES)].min(skipna=False),
        "figure_4.small_steeper": trends["small"] - trends["large"],
        "figure_5.young_steeper": trends["young"] - trends["old"],
        "figure_6.technology_steepest": sectors["technology"] - sectors.drop("technology").max(),
        "figure_6.consumer_flattest": sectors["consumer"] - sectors.drop("consumer").min(),
    }
    for name in ("young", "old"):
        values[f"figure_5.{name}_1960s"] = series[name].loc[SIXTIES].mean()
        values[f"figure_5.{name}_2000s"] = series[name].loc[EARLY_2000S].max()
    for name in ("technology", "consumer"):
        values[f"figure_6.{name}_peak"] = series[name].max()
        values[f"figure_6.{name}_peak_year"] = peak_year(series[name])
    return values


with job(snakemake):
    series = load_frame(snakemake.input.series)
    if series["dispersion"].count() < FEWEST_YEARS:
        series = series.head(0)
    trends = series.apply(trend, result_type="reduce")
    values = table_1(load_frame(snakemake.input.persistence))
    values |= all_firms(series, trends) | groups(series, trends)
    outcome = Outcome.load(snakemake.input.outcome)
    found = Findings(outcome.source)
    note = outcome.reason or "The panel lacks the years, firms or columns that this needs."
    found.add_all("liu", values, if_missing=note)
    found.save(snakemake.output.findings)
