"""Section 2: shocks to productivity, every measure of their volatility, and the tidy files."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.provenance import Source, weakest
from firmvol.reporting.text import spreadsheet_safe
from firmvol.studies.liu import volatility
from firmvol.studies.liu.regressions import persistence
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, save_frame, write_text

TIDY_COLUMNS = ["firm", "year", "y", "l", "k", "i", "productivity", "shock"]
REDRAWN = Source("simulated", "shocks redrawn with a constant volatility for each firm")


def save_tidy(frame, path, source):
    labelled = frame.assign(data=source.kind)
    write_text(path, labelled.to_csv(index=False, float_format="%.8g", lineterminator="\n"))


def measure(firms, params, ledger):
    """The fit of (1), the firms with their shocks, and the measures on real and redrawn ones."""
    settings, fewest = params.settings, params.settings["fewest_firms"]
    firms = firms.assign(productivity=firms[f"productivity_{settings['sample']}"])
    fit = volatility.autoregression(volatility.usable_pairs(firms, settings["trim"], ledger))
    firms["shock"] = fit.residuals
    by_group = volatility.dispersion_by_group(firms, fewest)
    series = volatility.volatility_measures(firms, fewest).join(by_group)
    series["firms"] = firms.groupby("year")["shock"].count()
    redrawn = volatility.composition_alone(
        firms, fewest=fewest, seed=params.seed, **params.composition
    )
    return fit, firms, series, redrawn


with job(snakemake) as log:
    firms, outcome = load_frame(snakemake.input.firms), Outcome.load(snakemake.input.outcome)
    source, ledger = outcome.source, Ledger("Liu's sample of shocks", len(firms))
    rho = {"estimate": np.nan}
    series = composition = pd.DataFrame(
        index=pd.Index([], name="year", dtype=int), columns=volatility.SERIES, dtype=float
    )
    if not firms.empty:
        outcome = Outcome(source)
        with outcome.attempt():
            fit, firms, series, composition = measure(firms, snakemake.params, ledger)
            log.info("%s", fit)
            rho = {"estimate": fit.params["previous"], "std_error": fit.std_errors["previous"]}
            if series["dispersion"].isna().all():
                raise InputError(
                    f"No year has shocks for {snakemake.params.settings['fewest_firms']} firms. "
                    "Add firms, or lower liu.volatility.fewest_firms."
                )
    outcome.save(snakemake.output.outcome)

    table = persistence(series["dispersion"])
    table.loc["productivity"] = pd.Series(rho)
    save_frame(table, snakemake.output.persistence, source)
    save_frame(firms, snakemake.output.shocks, source)
    save_frame(series, snakemake.output.series, source)
    save_frame(composition, snakemake.output.composition, weakest(REDRAWN, source))
    save_frame(ledger.table().iloc[1:], snakemake.output.sample, source)
    tidy = firms.reindex(columns=TIDY_COLUMNS)
    tidy["firm"] = tidy["firm"].map(spreadsheet_safe)
    save_tidy(tidy, snakemake.output.tidy_firms, source)
    save_tidy(series.reset_index(), snakemake.output.tidy_series, source)
