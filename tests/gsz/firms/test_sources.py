"""A result that mixes firm data with a macro series takes the weaker of their sources."""

import runpy
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
import pandas as pd
from builds import ROOT

from firmvol.provenance import Source
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_json, save_frame


def test_a_stand_in_macro_series_weakens_only_the_results_that_use_it(tmp_path, monkeypatch):
    quarters = pd.period_range("1977Q2", "2012Q3", freq="Q")
    series = pd.DataFrame({"value": 30 + np.sin(np.arange(len(quarters)))}, quarters)
    save_frame(series, macro := tmp_path / "macro.parquet", Source("stand-in", "another series"))
    tables = {
        "figure_4": pd.DataFrame({"quarter": quarters.astype(str), "uncertainty": series["value"]}),
        "table_a1": pd.DataFrame({"variable": ["market_value", "coupon"], "mean": [300, 7]}),
    }
    Outcome(Source("original", "WRDS"), tables).save(outcome := tmp_path / "outcome.json")
    steps = ("volatility", "spreads", "spread_regression", "investment", "profit_shocks")
    snakemake = SimpleNamespace(
        input=dict.fromkeys(steps, outcome) | {"credit_spread": macro, "cpi": macro},
        output=SimpleNamespace(findings=tmp_path / "findings.json"),
    )
    monkeypatch.setattr("firmvol.workflow.job.job", nullcontext)
    runpy.run_path(ROOT / "scripts/gsz/firms/find.py", {"snakemake": snakemake})

    found = load_json(snakemake.output.findings)
    weakened = {name for name, row in found.items() if row["source"]["kind"] != "original"}
    assert weakened == {"gsz.figure_4.moves_with_spreads", "gsz.table_a1.market_value.mean"}
