"""Our values of the cells of tables 4 to 6."""

import math
import re
from collections.abc import Mapping

import pandas as pd

from firmvol.provenance import Source, weakest
from firmvol.reporting.findings import Findings, ids
from firmvol.studies.gsz.model_moments import SAMPLE, SERIES
from firmvol.workflow.outcome import Outcome

EXHIBITS = {"cycles": "table_4", "margins": "table_5", "spreads": "table_6"}
STILL = "Undefined: this shock moves nothing in this economy."

MODEL_CELLS = ids("""
    gsz.table_4.technology_frictions_rstd_i gsz.table_4.technology_frictions_rstd_c
    gsz.table_4.technology_frictions_rstd_h gsz.table_4.technology_frictions_std_y
    gsz.table_4.technology_frictions_corr_i_y gsz.table_4.technology_frictions_corr_c_y
    gsz.table_4.technology_frictions_corr_h_y gsz.table_4.technology_frictions_corr_c_i
    gsz.table_4.technology_frictionless_rstd_i gsz.table_4.technology_frictionless_rstd_c
    gsz.table_4.technology_frictionless_rstd_h gsz.table_4.technology_frictionless_std_y
    gsz.table_4.technology_frictionless_corr_i_y gsz.table_4.technology_frictionless_corr_c_y
    gsz.table_4.technology_frictionless_corr_h_y gsz.table_4.technology_frictionless_corr_c_i
    gsz.table_4.uncertainty_frictions_rstd_i gsz.table_4.uncertainty_frictions_rstd_c
    gsz.table_4.uncertainty_frictions_rstd_h gsz.table_4.uncertainty_frictions_std_y
    gsz.table_4.uncertainty_frictions_corr_i_y gsz.table_4.uncertainty_frictions_corr_c_y
    gsz.table_4.uncertainty_frictions_corr_h_y gsz.table_4.uncertainty_frictions_corr_c_i
    gsz.table_4.uncertainty_frictionless_rstd_i gsz.table_4.uncertainty_frictionless_rstd_c
    gsz.table_4.uncertainty_frictionless_rstd_h gsz.table_4.uncertainty_frictionless_std_y
    gsz.table_4.uncertainty_frictionless_corr_i_y gsz.table_4.uncertainty_frictionless_corr_c_y
    gsz.table_4.uncertainty_frictionless_corr_h_y gsz.table_4.uncertainty_frictionless_corr_c_i
    gsz.table_4.liquidity_frictions_rstd_i gsz.table_4.liquidity_frictions_rstd_c
    gsz.table_4.liquidity_frictions_rstd_h gsz.table_4.liquidity_frictions_std_y
    gsz.table_4.liquidity_frictions_corr_i_y gsz.table_4.liquidity_frictions_corr_c_y
    gsz.table_4.liquidity_frictions_corr_h_y gsz.table_4.liquidity_frictions_corr_c_i
    gsz.table_4.liquidity_frictionless_rstd_i gsz.table_4.liquidity_frictionless_rstd_c
    gsz.table_4.liquidity_frictionless_rstd_h gsz.table_4.liquidity_frictionless_std_y
    gsz.table_4.liquidity_frictionless_corr_i_y gsz.table_4.liquidity_frictionless_corr_c_y
    gsz.table_4.liquidity_frictionless_corr_h_y gsz.table_4.liquidity_frictionless_corr_c_i
    gsz.table_5.uncertainty_frictionless_investor_share
    gsz.table_5.uncertainty_frictionless_lumpy_share
    gsz.table_5.uncertainty_frictionless_mean_purchase
    gsz.table_5.uncertainty_frictions_investor_share gsz.table_5.uncertainty_frictions_lumpy_share
    gsz.table_5.uncertainty_frictions_mean_purchase
    gsz.table_5.liquidity_frictionless_investor_share gsz.table_5.liquidity_frictionless_lumpy_share
    gsz.table_5.liquidity_frictionless_mean_purchase gsz.table_5.liquidity_frictions_investor_share
    gsz.table_5.liquidity_frictions_lumpy_share gsz.table_5.liquidity_frictions_mean_purchase
    gsz.table_6.technology_frictions_corr_s_y gsz.table_6.technology_frictions_corr_s_i
    gsz.table_6.technology_frictions_corr_s_c gsz.table_6.technology_frictions_corr_std_s_y
    gsz.table_6.uncertainty_frictions_corr_s_y gsz.table_6.uncertainty_frictions_corr_s_i
    gsz.table_6.uncertainty_frictions_corr_s_c gsz.table_6.uncertainty_frictions_corr_std_s_y
    gsz.table_6.liquidity_frictions_corr_s_y gsz.table_6.liquidity_frictions_corr_s_i
    gsz.table_6.liquidity_frictions_corr_s_c gsz.table_6.liquidity_frictions_corr_std_s_y
""")
DATA_CELLS = ids("""
    gsz.table_4.data_rstd_i gsz.table_4.data_rstd_c gsz.table_4.data_rstd_h gsz.table_4.data_std_y
    gsz.table_4.data_corr_i_y gsz.table_4.data_corr_c_y gsz.table_4.data_corr_h_y
    gsz.table_4.data_corr_c_i gsz.table_6.data_corr_s_y gsz.table_6.data_corr_s_i
    gsz.table_6.data_corr_s_c gsz.table_6.data_corr_std_s_y
""")
CYCLICALITY = {
    "gsz.table_6.technology_cyclicality": "gsz.table_6.technology_frictions_corr_s_y",
    "gsz.table_6.uncertainty_cyclicality": "gsz.table_6.uncertainty_frictions_corr_s_y",
    "gsz.table_6.liquidity_cyclicality": "gsz.table_6.liquidity_frictions_corr_s_y",
}


def record_model(found: Findings, tables: Mapping[str, pd.DataFrame]) -> None:
    cells = _cells(tables)
    for claim in (*MODEL_CELLS, *CYCLICALITY):
        value = cells[CYCLICALITY.get(claim, claim)]
        found.add(claim, value, note=STILL if math.isnan(value) else "")


def record_data(
    found: Findings,
    rows: Mapping[str, pd.Series],
    macro: Mapping[str, pd.Series],
    sources: Mapping[str, Source],
) -> None:
    """Each number carries the source of the series that it uses."""
    cells = {
        f"gsz.{EXHIBITS[name]}.data_{_slug(moment)}": (moment, row[moment])
        for name, row in rows.items()
        for moment in row.index
    }
    for claim in DATA_CELLS:
        moment, value = cells[claim]
        symbols = re.findall(r"STD\(S\)|[YICHS]\b", moment) + ["Y"] * moment.startswith("RSTD")
        names = [SERIES[symbol] for symbol in symbols]
        source = weakest(*(sources[name] for name in names))
        if math.isnan(value):
            lacking = " and ".join([name for name in names if macro[name].empty] or names)
            reason = f"Needs the macro series {lacking} for {SAMPLE[0]} to {SAMPLE[-1]}."
            source = weakest(source, Source("stand-in", ""))
            found.add_missing([claim], Outcome(source, reason=reason))
        else:
            found.add(claim, value, source=source)


def _cells(tables: Mapping[str, pd.DataFrame]) -> dict[str, float]:
    return {
        f"gsz.{EXHIBITS[name]}.{shock}_{economy}_{_slug(moment)}": table.loc[shock, economy][moment]
        for name, table in tables.items()
        for shock, economy in table.index
        for moment in table.columns
    }


def _slug(moment: str) -> str:
    """Corr(I, Y) -> corr_i_y."""
    return "_".join(re.findall("[a-z]+", moment.lower()))
