"""Macro series -> the VAR's responses under both orderings, and their sensitivity."""

from contextlib import nullcontext

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.var import svar
from firmvol.measures.frequency import checked_log, common_sample
from firmvol.studies.gsz.var import SCHEMES, Ordering, sensitivity
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_macro, save_frame, source_of

NO_STOCKS = (
    "results/logs/gsz_stock_volatility_firms.log says why equation (6) gave no series. "
    "Mend that, or set svar.uncertainty to a macro series"
)


def levels_of(macro, settings):
    """The quarterly sample, with the two shocked series under their standard names."""
    shocked = {settings["uncertainty"]: "uncertainty", settings["spread"]: "credit_spread"}
    for name in (settings["slow"][0], *shocked):
        if macro[name].empty:
            remedy = NO_STOCKS if name == "stocks" else "give it a source under `macro`"
            raise InputError(f"The VAR cannot do without {name}: {remedy}.")
    given = {name: series for name, series in macro.items() if not series.empty}
    levels = common_sample(given, "Q", settings["first"], settings["last"]).rename(columns=shocked)
    if len(set(levels)) < len(given) or len(shocked) < 2 or set(shocked) & set(settings["slow"]):
        raise InputError("Each series may enter the VAR once: check svar.slow, fast and spread.")
    return levels.rename_axis("quarter"), [shocked.get(n, n) for n in settings["in_levels"]]


def estimate(macro, settings):
    """The sample, the responses to the two shocks, and their sensitivity."""
    levels, in_levels = levels_of(macro, settings)
    data = levels.apply(lambda x: x if x.name in in_levels else 100 * checked_log(x))
    ordering = Ordering(settings["slow"], settings["fast"])
    options = {name: settings[name] for name in ("lags", "horizon", "draws", "coverage")}
    fits = {
        scheme: svar(ordering.columns(data, scheme), **options, seed=snakemake.params.seed)
        for scheme in SCHEMES
    }
    log.info("%s", fits["I"])
    responses = pd.concat({s: fit.to_frame() for s, fit in fits.items()}, names=["scheme"])
    responses = responses.reset_index().query("shock in @SCHEMES['I']").reset_index(drop=True)
    responses["unit"] = np.where(responses["response"].isin(in_levels), "Points", "Percent")
    return levels, responses, sensitivity(data, ordering, settings["lags"], settings["horizon"])


with job(snakemake) as log:
    settings, outcome = snakemake.params.settings, Outcome(source_of(*snakemake.input))
    levels = responses = by_case = pd.DataFrame()
    # A short extract of stocks costs the VAR's exhibits, as it does the firms', and not the build.
    with outcome.attempt() if settings["uncertainty"] == "stocks" else nullcontext():
        macro = load_macro(snakemake.input, *snakemake.input.keys())
        levels, responses, by_case = estimate(macro, settings)
    save_frame(levels, snakemake.output.data, outcome.source)
    save_frame(responses, snakemake.output.responses, outcome.source)
    save_frame(by_case, snakemake.output.sensitivity, outcome.source)
    outcome.save(snakemake.output.outcome)
