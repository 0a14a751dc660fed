import shutil

import pandas as pd
import pytest
from builds import firmvol

from firmvol.commands.verify import REFERENCE

TABLE = "bertola_caballero/tables/fit_by_sigma.csv"


@pytest.fixture
def results(tmp_path):
    return shutil.copytree(REFERENCE, tmp_path / "results")


def scale(file, column, factor):
    table = pd.read_csv(file, dtype=str, keep_default_na=False)
    table.loc[0, column] = str(float(table.loc[0, column]) * factor)
    table.to_csv(file, index=False)


def test_a_build_that_differs_only_in_last_digits_passes(results):
    scale(results / TABLE, "S.d.", 1 + 1e-5)
    assert "files match the reference" in firmvol("verify", "-d", results.parent).stdout


def test_each_kind_of_difference_is_listed(results):
    scale(results / TABLE, "S.d.", 1.01)
    (results / "gsz/tables/svar_sensitivity.csv").unlink()
    scores = pd.read_csv(results / "scorecard.csv", dtype=str, index_col="id")
    scores.loc["bertola_caballero.alpha", "verdict"] = "differs"
    scores.drop("bertola_caballero.variance").to_csv(results / "scorecard.csv")
    done = firmvol("verify", "-d", results.parent, check=False)
    assert done.returncode == 1
    for line in ("row 1, S.d.", "not built", "alpha, verdict", "variance: only in the reference"):
        assert line in done.stdout


def test_an_empty_folder_is_told_how_to_build(tmp_path):
    done = firmvol("verify", "-d", tmp_path, check=False)
    assert done.returncode and "firmvol run" in done.stdout
