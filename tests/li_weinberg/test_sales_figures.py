"""Figures 5 and 6 through the real rules, from files with a known recession in them."""

import json

import numpy as np
import pandas as pd
import pytest
from builds import firmvol

pytestmark = pytest.mark.workflow

QUARTERS = pd.period_range("1985Q4", "1995Q4", freq="Q")
IN_RECESSION = QUARTERS.isin(pd.period_range("1990Q4", "1991Q1", freq="Q"))
# Small firms lose 4 points more than large ones in each of two quarters. A tenth of that goes into
# the mean of the season, as there are ten years.
SALES = {
    "small": np.exp(np.cumsum(0.02 - 0.05 * IN_RECESSION)),
    "large": np.exp(np.cumsum(0.01 - 0.01 * IN_RECESSION)),
}
GAP = -4 * 0.9


def build(folder, settings, rule="li_weinberg_sales"):
    """Run a rule, and return its finding on the gap in recessions."""
    (folder / "mine.yaml").write_text(json.dumps(settings))
    firmvol("run", rule, "-c1", "-d", folder, "--configfile", folder / "mine.yaml")
    found = json.loads((folder / "results/li_weinberg/findings/sales.json").read_text())
    return found["li_weinberg.figure_5.recession_gap"]


def panel_settings(folder, columns):
    """Two small and two large manufacturers, and a large bank that must be left out."""
    firms = [("small", 1, 2000), ("small", 1, 3999), ("large", 2, 3500), ("large", 2, 3500)]
    rows = [
        pd.DataFrame({"quarter": QUARTERS, "firm": firm, "sales": size * SALES[kind], "sic": sic})
        for firm, (kind, size, sic) in enumerate([*firms, ("small", 50, 6020)])
    ]
    pd.concat(rows)[columns].to_csv(folder / "firms.csv", index=False)
    return {"inputs": {"quarterly": {"kind": "quarterly", "source": "file", "path": "firms.csv"}}}


def test_a_users_two_series_replace_the_panel(tmp_path):
    pd.DataFrame(SALES, index=QUARTERS.rename("date")).to_csv(tmp_path / "qfr.csv")
    file = {"source": "file", "path": "qfr.csv", "data": "original"}
    found = build(tmp_path, {"macro": {f"{c}_firm_sales": file | {"column": c} for c in SALES}})
    assert found["value"] == pytest.approx(GAP)
    assert found["source"]["kind"] == "original"


def test_a_panel_of_manufacturers_gives_the_same_gap_and_counts_what_it_drops(tmp_path):
    found = build(tmp_path, panel_settings(tmp_path, ["firm", "quarter", "sales", "sic"]))
    assert found["value"] == pytest.approx(GAP)
    sample = pd.read_parquet(tmp_path / "results/li_weinberg/sales_sample.parquet")
    assert sample.dropped.tolist() == [0, len(QUARTERS), 0, 4, 0]


def test_a_panel_without_industries_says_which_column_the_figures_need(tmp_path):
    settings = panel_settings(tmp_path, ["firm", "quarter", "sales"])
    assert build(tmp_path, settings, "li_weinberg_draw_sales")["value"] is None
    assert "columns sic" in (tmp_path / "results/li_weinberg/figures/figure_5.csv").read_text()
