"""An extract with few years builds what it can, says what it cannot, and shows its years."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from builds import firmvol, scorecard

from firmvol.data.paper_years import for_years
from firmvol.provenance import Source


@pytest.mark.parametrize(
    ("kind", "years", "credit"),
    [
        ("original", [1962, 2009], "Mine"),
        ("original", [1963, 2024], "Mine"),
        ("original", [1990, 2015], "Mine; firms of 1990-2015, where the paper has 1963-2015"),
        ("stand-in", [2016, 2024], "Mine; firms of 2016-2024, where the paper has 1963-2015"),
        ("simulated", [2000, 2008], "Mine"),
    ],
)
def test_a_sample_of_mostly_other_years_says_so(kind, years, credit):
    assert for_years(Source(kind, "Mine"), pd.Series(years), (1963, 2015)) == Source(kind, credit)


def write_extracts(folder):
    """Sixty firms for 1999-2006, and two manufacturers for two years of quarters."""
    rng = np.random.default_rng(0)
    keys = pd.MultiIndex.from_product([range(1, 61), range(1999, 2007)], names=["gvkey", "fyear"])
    capital, labor, productivity, noise = rng.normal(size=(4, len(keys)))
    annual = {
        "emp": np.exp(labor),
        "real_capital": np.exp(capital),
        "real_investment": np.exp(capital + productivity),
        "real_output": np.exp(0.3 * capital + 0.7 * labor + 0.1 * productivity),
        "investment_rate": 0.2 + 0.03 * (productivity + noise),
        "profit_rate": 0.4 + 0.1 * productivity,
    }
    pd.DataFrame(annual, keys).to_csv(folder / "funda.csv")
    dates = pd.date_range("2005", "2007", freq="QE")
    keys = pd.MultiIndex.from_product([[1, 2], dates], names=["gvkey", "datadate"])
    pd.DataFrame({"saleq": [1] * 8 + [3] * 8, "sic": 3560}, keys).to_csv(folder / "fundq.csv")


@pytest.mark.workflow
def test_every_study_carries_on_and_the_run_ends_by_saying_why(tmp_path):
    write_extracts(tmp_path)
    files = {"annual": "funda.csv", "quarterly": "fundq.csv"}
    settings = {
        "inputs": {name: {"source": "file", "path": path} for name, path in files.items()},
        "liu": {"firms": {"first": 2005, "last": 2006}, "olley_pakes": {"draws": 0}},
        "gourio": {"estimator": {"search": {"starts": 1}}},
    }
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(settings))
    targets = ["liu_firms", "results/gourio/scorecard_gourio_firms.csv", "li_weinberg_sales"]
    options = ["-c1", "-d", tmp_path, "--configfile", tmp_path / "mine.yaml"]
    ending = firmvol("run", *targets, *options).stdout.partition("Not built from these data")[2]
    assert "liu figure_11.\n  Expected inflation needs 10 years" in ending
    assert "Liu's sample of shocks: the sample is empty" in ending

    results = tmp_path / "results"
    rows = scorecard(results / "liu" / "scorecard_liu_firms.csv")
    rows |= scorecard(results / "gourio" / "scorecard_gourio_firms.csv")
    labor = rows["liu.table_a1.all_beta_l"]
    assert (float(labor["value"]), labor["data"]) == (pytest.approx(0.7), "original")
    assert "firms of 2005-2006, where the paper has 1963-2015" in labor["note"]
    assert rows["gourio.table_2.unbalanced.profit"]["data"] == "original"
    for claim, why in {
        "liu.table_1.level": "only shock",
        "gourio.table_2.balanced.profit": "Not seen in every year",
        "gourio.figure_8.profit_sd_rises": "20 years",
        "gourio.cycle.permanent_sd": "20 years",
    }.items():
        assert rows[claim]["verdict"] == "needs data"
        assert why in rows[claim]["note"]

    sales = json.loads((results / "li_weinberg" / "findings" / "sales.json").read_text())
    gap = sales["li_weinberg.figure_5.recession_gap"]
    assert (gap["value"], gap["source"]["kind"]) == (None, "stand-in")
    assert "known in 7 quarters" in gap["note"]


@pytest.mark.workflow
def test_too_few_quarters_of_returns_cost_the_var_and_not_the_build(tmp_path):
    rng, dates = np.random.default_rng(0), pd.bdate_range("2001", "2006-12", name="date")
    days = pd.MultiIndex.from_product([range(1, 21), dates], names=["stock", "date"])
    names = ["market", "smb", "hml", "momentum", "rf"]
    tables = {
        "stocks": pd.DataFrame({"ret": rng.normal(0, 0.02, len(days))}, days),
        "factors": pd.DataFrame(rng.normal(0, 0.001, (len(dates), 5)), dates, names),
    }
    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv")
    inputs = {name: {"source": "file", "path": f"{name}.csv"} for name in tables}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump({"inputs": inputs}))
    done = firmvol("run", "svar", "-c1", "-d", tmp_path, "--configfile", tmp_path / "mine.yaml")
    assert "Not built from these data: gsz figure_1, figure_2, figure_3" in done.stdout

    rows = scorecard(tmp_path / "results" / "gsz" / "scorecard_svar.csv").values()
    assert {row["verdict"] for row in rows} == {"needs data"}
    assert all("Lengthen the sample" in row["note"] for row in rows)
    caption = (tmp_path / "results" / "gsz" / "captions" / "figure_2.json").read_text()
    assert "firms of 2001-2006, where the paper has 1963-2012" in caption
