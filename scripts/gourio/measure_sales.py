"""Annual accounts, and the AR(1) industry model -> the numbers of figures 1-4, 6 and 7."""

import numpy as np
import pandas as pd

from firmvol.data.paper_years import for_years
from firmvol.measures.ledger import Ledger
from firmvol.models.gourio import LITERAL, Parameters, draw_shocks
from firmvol.models.gourio.industry import sales_autocorrelations, simulate_log_sales
from firmvol.provenance import MODEL
from firmvol.studies.gourio import sales
from firmvol.studies.gourio.sample import PAPER_YEARS, Samples, select, with_rates
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome, require
from firmvol.workflow.store import load_frame, source_of

MODEL_YEARS = 27


def sample_of(name, accounts, samples):
    ledger = Ledger(f"The {name} panel", len(accounts))
    return select(with_rates(accounts, samples), name, samples, ledger), ledger


def measure_sales(accounts, samples, rng):
    require(accounts, ["sales"], "annual accounts")
    balanced, ledger = sample_of("balanced", accounts, samples)
    log_sales = sales.relative_log_sales(balanced, ledger)
    size = {"firms": log_sales.shape[1], "sd": log_sales.to_numpy().std()}
    return {
        "paths": sales.anonymous_paths(log_sales, rng).reset_index(),
        "correlations": sales.autocorrelations(log_sales).rename("Balanced panel").reset_index(),
        "size": pd.DataFrame([size | {"dropped": balanced.firm.nunique() - size["firms"]}]),
    }


def model_sales(fixed, settings, measured, rng):
    shocks = {"sigma_t": settings["sigma_t"], "sigma_p": 0, "sigma_m": 0, "sigma_ac": 0}
    p = Parameters(1 / settings["psi"], rho=settings["rho"], reading=LITERAL, **shocks, **fixed)
    paths = simulate_log_sales(p, draw_shocks(len(sales.PATHS), MODEL_YEARS, rng))
    paths = pd.DataFrame(paths).rename_axis("year")
    curves = {"Identical firms": sales_autocorrelations(p, MODEL_YEARS - 1)}
    if measured:
        total_sd = measured["size"].sd[0]
        curves["With fixed differences"] = sales_autocorrelations(p, MODEL_YEARS - 1, total_sd)
    return {
        "paths": sales.anonymous_paths(paths, rng).reset_index(),
        "correlations": pd.DataFrame(curves).reset_index(),
    }


with job(snakemake):
    params, output = snakemake.params, snakemake.output
    accounts, source = load_frame(snakemake.input.firms), source_of(snakemake.input.firms)
    samples = Samples(**params.samples)
    data_rng, model_rng = np.random.default_rng(params.seed).spawn(2)

    measured = Outcome(source)
    with measured.attempt():
        measured.tables = measure_sales(accounts, samples, data_rng)
        measured.source = for_years(source, measured.tables["paths"].year, PAPER_YEARS["balanced"])
    measured.save(output.sales)
    industry = model_sales(params.fixed, params.industry, measured.tables, model_rng)
    Outcome(measured.source if measured.tables else MODEL, industry).save(output.industry)

    volatility, everyone = Outcome(source), accounts
    with volatility.attempt():
        everyone = with_rates(accounts, samples)
        unbalanced, _ = sample_of("unbalanced", accounts, samples)
        medians = sales.median_volatility(unbalanced, params.half_window)
        volatility.tables["figure_6"] = medians.reset_index()
    with volatility.attempt():
        everyone = everyone[everyone.year.between(*samples.unbalanced)]
        medians = sales.median_volatility(everyone, params.half_window)
        volatility.source = for_years(source, everyone.year, PAPER_YEARS["unbalanced"])
        volatility.tables["figure_7"] = medians.reset_index()
    volatility.save(output.volatility)
