"""Section 2: shocks to productivity, every measure of their volatility, and the tidy files."""

import numpy as np
import pandas as pd

from firmvol.measures import productivity_volatility as volatility
from firmvol.measures.ledger import Ledger
from firmvol.measures.volatility_regressions import persistence
from firmvol.provenance import Source, weakest
from firmvol.reporting.text import spreadsheet_safe
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, save_frame, source_of, write_text

TIDY_COLUMNS = ["firm", "year", "y", "l", "k", "i", "productivity", "shock"]
REDRAWN = Source("simulated", "shocks redrawn with a constant volatility for each firm")


def save_tidy(frame, path, source):
    labelled = frame.assign(data=source.kind)
    write_text(path, labelled.to_csv(index=False, float_format="%.8g", lineterminator="\n"))


with job(snakemake) as log:
    settings, source = snakemake.params.settings, source_of(snakemake.input.firms)
    firms, fewest = load_frame(snakemake.input.firms), settings["fewest_firms"]
    ledger = Ledger("Liu's sample of shocks", len(firms))
    if firms.empty:
        firms, rho = pd.DataFrame(columns=TIDY_COLUMNS), {"estimate": np.nan}
        series = composition = pd.DataFrame(
            index=pd.Index([], name="year", dtype=int), columns=volatility.SERIES, dtype=float
        )
    else:
        firms["productivity"] = firms[f"productivity_{settings['sample']}"]
        fit = volatility.autoregression(volatility.usable_pairs(firms, settings["trim"], ledger))
        log.info("%s", fit)
        rho = {"estimate": fit.params["previous"], "std_error": fit.std_errors["previous"]}
        firms["shock"] = fit.residuals
        by_group = volatility.dispersion_by_group(firms, fewest)
        series = volatility.volatility_measures(firms, fewest).join(by_group)
        series["firms"] = firms.groupby("year")["shock"].count()
        composition = volatility.composition_alone(
            firms, fewest=fewest, seed=snakemake.params.seed, **snakemake.params.composition
        )

    table = persistence(series["dispersion"])
    table.loc["productivity"] = pd.Series(rho)
    save_frame(table, snakemake.output.persistence, source)
    save_frame(firms, snakemake.output.shocks, source)
    save_frame(series, snakemake.output.series, source)
    save_frame(composition, snakemake.output.composition, weakest(REDRAWN, source))
    save_frame(ledger.table().iloc[1:], snakemake.output.sample, source)
    tidy = firms[TIDY_COLUMNS].assign(firm=firms["firm"].map(spreadsheet_safe))
    save_tidy(tidy, snakemake.output.tidy_firms, source)
    save_tidy(series.reset_index(), snakemake.output.tidy_series, source)
