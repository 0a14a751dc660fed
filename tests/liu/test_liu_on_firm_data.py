"""From accounts to volatility: on the simulated economy, and on an input that lacks a column."""

import numpy as np
import pandas as pd
import pytest
from builds import firmvol, scorecard

from firmvol import olley_pakes, panel_ols
from firmvol.data.without_snakemake import Inputs
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import lag
from firmvol.studies.liu import volatility
from firmvol.studies.liu.sample import prices_needed, production_sample
from firmvol.workflow.config import load_config

ECONOMY = {
    "firms": 1500,
    "bond_issuers": 3,
    "other_stocks": 0,
    "capital_elasticity": 0.32,
    "labor_elasticity": 0.6,
}


def test_the_simulated_accounts_give_back_the_true_elasticities_and_volatility(tmp_path):
    inputs = Inputs(load_config(overrides={"simulation": ECONOMY}), tmp_path)
    annual = inputs.table("annual")
    prices = {name: inputs.series(name)[0] for name in prices_needed(annual)}
    firms = production_sample(annual, prices, 1963, None, Ledger("test", len(annual)))
    fit = olley_pakes(firms, firm="firm")
    assert fit.params.tolist() == pytest.approx([0.6, 0.32], abs=0.02)
    assert panel_ols(firms, "y", ["l", "k"]).params["l"] > 0.8

    firms["productivity"] = fit.productivity.to_numpy()
    firms["previous"] = lag(firms, "productivity")
    firms["shock"] = volatility.autoregression(firms).residuals
    measured = volatility.dispersion(firms, fewest=20).dropna()
    truth = pd.read_parquet(tmp_path / "simulated" / "truth_years.parquet").set_index("year")
    true = truth.loc[measured.index, "mean_volatility"]
    assert measured.corr(true) > 0.98
    assert np.abs(measured / true - 1).mean() < 0.08


@pytest.mark.workflow
def test_a_panel_without_employment_builds_exhibits_that_say_what_they_need(tmp_path):
    (tmp_path / "firms.csv").write_text("firm,year,sales\nA,2000,1\nA,2001,2\n")
    entry = "{source: file, path: firms.csv, columns: {sales: sales}}"
    (tmp_path / "config.yaml").write_text(f"inputs:\n  annual: {entry}\n")
    firmvol("run", "liu_firms", "-d", tmp_path, "--configfile", tmp_path / "config.yaml", "-c1")
    results = tmp_path / "results" / "liu"
    rows = scorecard(results / "scorecard_liu_firms.csv")
    assert {row["verdict"] for row in rows.values()} == {"needs data"}
    assert "employees" in rows["liu.table_a1.all_beta_k"]["note"]
    assert "Needs" in (results / "figures" / "figure_1.csv").read_text()
    assert len(pd.read_csv(results / "figures" / "figure_11.csv")) > 40
