"""Yearly moments and estimates, and GDP -> the trends and correlations of section 7."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.measures.trends_cycles import FEWEST_YEARS, hump, output_cycle, trend_change
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_macro, source_of

OTHER_MOMENTS = ["investment", "profit", "investment_profit", "investment_1", "profit_1"]
TOO_SHORT = f"Needs a series of {FEWEST_YEARS} years or more."


def read_trends(moments, a, b):
    """`a` and `b` are the two variants' estimates by year."""
    return {
        "figure_8.profit_sd_rises": trend_change(moments.profit),
        "figure_8.investment_sd_hump": hump(moments.investment),
        "figure_8.investment_persistence_rises": trend_change(moments.investment_1),
        "figure_8.profit_persistence_trendless": trend_change(moments.profit_1),
        **{f"figure_12.{x}_rises": trend_change(a[x]) for x in ("eta", "sigma_p", "sigma_m")},
        "figure_12.sigma_ac_hump": hump(a.sigma_ac),
        "figure_12.sigma_ac_tracks_investment": a.sigma_ac.corr(moments.investment),
        **{f"figure_13.{x}_rises": trend_change(b[x]) for x in ("eta", "sigma_t", "sigma_m")},
        "figure_13.sigma_ac_hump": hump(b.sigma_ac),
        "figure_13.rho_trendless": trend_change(b.rho),
    }


def read_cycles(moments, a, gdp):
    correlations = moments.corrwith(gdp)
    t = correlations * np.sqrt((len(gdp) - 2) / (1 - correlations**2))
    return {
        "investment_profit": correlations["investment_profit"],
        "growth_profit": t["growth_profit"],
        "other_moments": t[OTHER_MOMENTS].abs().max(),
        "permanent_sd": a.sigma_p.corr(gdp),
    }


with job(snakemake):
    files = snakemake.input
    yearly, volatility = Outcome.load(files.yearly), Outcome.load(files.volatility)
    found = Findings(yearly.source)
    for figure in ("figure_6", "figure_7"):
        medians = volatility.tables.get(figure, pd.DataFrame()).reindex(
            columns=["year", "sales_growth"]
        )
        medians = medians.set_index("year").sales_growth
        if medians.count() >= FEWEST_YEARS:
            claim = f"gourio.{figure}.sales_volatility_rises"
            found.add(claim, trend_change(medians), source=volatility.source)
        reason = TOO_SHORT if medians.count() else volatility.reason or "Needs sales."
        found.add_absent(f"gourio.{figure}", volatility.source, reason)

    cycles = Outcome(source_of(files.yearly, files.gdp), reason=yearly.reason)
    if "estimates" in yearly.tables:
        moments = yearly.tables["moments"].set_index("year")
        estimates = yearly.tables["estimates"].set_index(["variant", "year", "parameter"]).estimate
        a, b = estimates["A"].unstack(), estimates["B"].unstack()
        if len(moments) >= FEWEST_YEARS:
            found.add_all("gourio", read_trends(moments, a, b))
        with cycles.attempt():
            gdp = output_cycle(load_macro(files, "gdp")["gdp"], snakemake.params.smoothing)
            if len(gdp := gdp[gdp.index.isin(moments.index)]) < 3:
                raise InputError(
                    "Needs the macro series gdp in at least three of the panel's years."
                )
            cycles.tables["gdp"] = gdp.reset_index()
            if len(gdp) >= FEWEST_YEARS:
                found.add_all("gourio.cycle", read_cycles(moments, a, gdp), source=cycles.source)
    for figure in ("figure_8", "figure_12", "figure_13"):
        found.add_absent(f"gourio.{figure}", yearly.source, yearly.reason or TOO_SHORT)
    found.add_absent("gourio.cycle", cycles.source, cycles.reason or TOO_SHORT)
    cycles.save(snakemake.output.cycles)
    found.save(snakemake.output.findings)
