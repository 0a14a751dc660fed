"""Macro series -> the VAR's responses under both orderings, and their sensitivity."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.var import svar
from firmvol.measures.frequency import checked_log, common_sample
from firmvol.workflow.job import job
from firmvol.workflow.store import load_macro, save_frame, source_of

NO_STOCKS = (
    "results/logs/gsz_stock_volatility_firms.log says why equation (6) gave no series. "
    "Mend that, or set svar.uncertainty to a macro series"
)
SCHEMES = {"I": ["uncertainty", "credit_spread"], "II": ["credit_spread", "uncertainty"]}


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


def ordered(data, scheme, settings):
    order = [*settings["slow"], *SCHEMES[scheme], *settings["fast"]]
    return data[[name for name in order if name in data]]


def troughs(data, lags, settings):
    """Investment's trough after an uncertainty shock, under both schemes."""
    row = {}
    for scheme in SCHEMES:
        fit = svar(ordered(data, scheme, settings), lags, settings["horizon"], draws=0)
        path = fit.irf[:, 0, fit.names.index("uncertainty")]
        row |= {f"Trough, {scheme}": path.min(), f"Quarter, {scheme}": path.argmin()}
    # Under scheme II, the spread's share of uncertainty's own innovation gives their correlation.
    spread, own = (
        fit.irf[0, fit.names.index("uncertainty"), fit.names.index(n)] for n in SCHEMES["II"]
    )
    return row | {"Correlation": spread / np.hypot(spread, own)}


def sensitivity(data, settings):
    lags = settings["lags"]
    cases = {"As configured": (data, lags)}
    cases |= {f"{other} lags": (data, other) for other in (2, 6) if other != lags}
    cases |= {"To 2008": (data.loc[:"2008Q4"], lags), "From 1985": (data.loc["1985Q1":], lags)}
    rows = {}
    for name, (sample, case_lags) in cases.items():
        try:
            rows[name] = {"Quarters": len(sample)} | troughs(sample, case_lags, settings)
        except InputError as error:
            log.warning("The sensitivity table leaves out %s: %s", name, error)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Case")


with job(snakemake) as log:
    settings, source = snakemake.params.settings, source_of(*snakemake.input)
    levels, in_levels = levels_of(load_macro(snakemake.input, *snakemake.input.keys()), settings)
    data = levels.apply(lambda x: x if x.name in in_levels else 100 * checked_log(x))
    options = {name: settings[name] for name in ("lags", "horizon", "draws", "coverage")}
    fits = {
        scheme: svar(ordered(data, scheme, settings), **options, seed=snakemake.params.seed)
        for scheme in SCHEMES
    }
    log.info("%s", fits["I"])
    responses = pd.concat({s: fit.to_frame() for s, fit in fits.items()}, names=["scheme"])
    responses = responses.reset_index().query("shock in @SCHEMES['I']").reset_index(drop=True)
    responses["unit"] = np.where(responses["response"].isin(in_levels), "Points", "Percent")
    save_frame(levels, snakemake.output.data, source)
    save_frame(responses, snakemake.output.responses, source)
    save_frame(sensitivity(data, settings), snakemake.output.sensitivity, source)
