"""Section 5.5: the real interest rate of figure 11, and regression (34) of table 3."""

import numpy as np
import pandas as pd

from firmvol.reporting.findings import Findings
from firmvol.studies.liu.real_rates import expected_inflation, log_rate
from firmvol.studies.liu.regressions import rate_regressions
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, load_macro, save_frame, source_of

with job(snakemake):
    files, timing = snakemake.input, snakemake.params.timing
    macro = load_macro(files, "cpi", "bill_rate", "ten_year_rate")
    outcome = Outcome(source_of(files.cpi, files.bill_rate))
    expected = pd.Series(index=pd.Index([], name="year", dtype=int), dtype=float)
    with outcome.attempt():
        expected = expected_inflation(macro["cpi"], snakemake.params.first, snakemake.params.last)
    outcome.save(snakemake.output.outcome)
    other_timing = "mean" if timing == "december" else "december"
    nominal = {
        "bill": log_rate(macro["bill_rate"], timing),
        "ten_year": log_rate(macro["ten_year_rate"], timing),
        f"bill_{other_timing}": log_rate(macro["bill_rate"], other_timing),
    }
    nominal = pd.DataFrame(nominal).reindex(expected.index)
    real = nominal.sub(expected, axis=0)
    rates = {"nominal": nominal["bill"], "real": real["bill"], "expected_inflation": expected}
    save_frame(pd.DataFrame(rates), snakemake.output.rates, outcome.source)

    table = rate_regressions(load_frame(files.series)["dispersion"], real)
    save_frame(table, snakemake.output.regressions, source_of(*files))

    found = Findings()
    why_missing = outcome.reason or "Too few years have both volatility and the rate."
    for name, row, column, rate in [
        ("slope", "bill", "estimate", files.bill_rate),
        ("slope_se", "bill", "std_error", files.bill_rate),
        ("t", "bill", "t", files.bill_rate),
        ("observations", "bill", "years", files.bill_rate),
        ("ten_year_slope", "ten_year", "estimate", files.ten_year_rate),
    ]:
        too_few = np.isnan(table.loc[row, "estimate"])
        found.add(
            f"liu.table_3.{name}",
            np.nan if too_few else table.loc[row, column],
            source=source_of(files.series, files.cpi, rate),
            note=why_missing if too_few else "",
        )
    found.save(snakemake.output.findings)
