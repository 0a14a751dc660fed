"""What the studies' scripts share for recording and printing numbers."""

import json

import numpy as np
import pandas as pd

from firmvol.measures.recessions import higher_in_recessions
from firmvol.reporting.findings import Findings
from firmvol.reporting.tables import with_decimals


def test_only_a_missing_value_gets_the_note_for_missing_ones(tmp_path):
    found = Findings()
    found.add_all("liu.table_1", {"level": 0.5, "change": np.nan}, if_missing="Too few years.")
    found.save(tmp_path / "found.json")
    saved = json.loads((tmp_path / "found.json").read_text())
    level, change = saved["liu.table_1.level"], saved["liu.table_1.change"]
    assert (level["value"], level["note"]) == (0.5, "")
    assert (change["value"], change["note"]) == (None, "Too few years.")


def test_printed_cells_have_a_true_minus_no_signed_zero_and_blank_gaps():
    shown = with_decimals(pd.DataFrame({"x": [-1.234, -0.001, np.nan]}), 2)
    assert shown["x"].tolist() == ["−1.23", "0.00", ""]


def test_a_recession_runs_from_after_its_peak_to_its_trough():
    series = pd.Series(1.0, pd.period_range("2005Q1", "2012Q4", freq="Q"))
    series["2008Q1":"2009Q2"] = 4.0
    assert higher_in_recessions(series) == 3
