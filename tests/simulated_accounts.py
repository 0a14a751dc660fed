"""What the table of any model's `simulate_accounts` must satisfy."""

import pytest

from firmvol.data.without_snakemake import Inputs
from firmvol.workflow.config import load_config


def check_capital_identity(accounts):
    change = accounts.groupby("firm")["net_capital"].diff()
    assert (change - accounts["investment"] + accounts["depreciation"]).abs().max() < 1e-10


def check_read_as_input(accounts, folder):
    accounts.to_csv(folder / "firms.csv", index=False)
    columns = {name: name for name in accounts.columns.drop("log_productivity")}
    entry = {"source": "file", "path": str(folder / "firms.csv"), "columns": columns}
    read = Inputs(load_config(overrides={"inputs": {"annual": entry}}), folder).table("annual")
    assert read["sales"].sum() == pytest.approx(accounts["sales"].sum())
