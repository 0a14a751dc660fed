"""The default simulated economy, from WRDS-style files to estimates.

tests/workflow/test_reruns.py builds this table afresh and checks it against the reference.
"""

import pandas as pd

from firmvol.commands.verify import REFERENCE

RECOVERY = pd.read_csv(REFERENCE / "gsz/tables/firm_recovery.csv", index_col="Parameter")
Z = (RECOVERY["Estimate"] - RECOVERY["Truth"]).abs() / RECOVERY["Std. error"]


def test_every_interval_of_tables_1_to_3_and_equation_6_covers_the_truth():
    regressions = Z.filter(regex=r"Table \d|Equation \(6\)")
    assert len(regressions) == 12
    assert regressions.max() < 1.96


def test_the_appendix_misses_no_more_often_than_chance():
    appendix = Z.filter(regex="A4|A-2")
    assert len(appendix) == 17
    assert (appendix > 1.96).sum() <= 2
    assert appendix.max() < 3
