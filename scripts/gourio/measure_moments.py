"""Annual accounts -> table 2's moments and the estimates from them, pooled and year by year."""

from dataclasses import replace

import pandas as pd

from firmvol.data.paper_years import for_years
from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.models.gourio.covariances import MOMENTS
from firmvol.models.gourio.estimation import VARIANTS, Estimator, estimate, estimate_rows
from firmvol.models.gourio.sample import Panel, sample_moments
from firmvol.models.gourio.yearly import cross_sections, yearly_estimates, yearly_moments
from firmvol.studies.gourio import sample as rates
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, source_of


def as_panel(sample, name, delta):
    if sample.year.nunique() < 4:
        raise InputError(
            f"The {name} panel covers only {sample.year.min()}-{sample.year.max()}, and the "
            f"moments need four years. Check the input, and gourio.samples.{name}."
        )
    sample = sample.assign(growth=rates.three_year_growth(sample, delta))
    return Panel(*(rates.by_year_and_firm(sample, rate).to_numpy() for rate in Panel._fields))


def describe(sample, estimator):
    mean = sample[list(rates.RATES)].mean()
    sizes = {"firms": sample.firm.nunique(), "observations": len(sample)}
    period = {"first": sample.year.min(), "last": sample.year.max()}
    implied_alpha = estimator.fixed.user_cost / mean["profit_rate"]
    return pd.DataFrame([{**sizes, **period, **mean, "alpha": implied_alpha}])


def estimates_under(weights, moments, estimator):
    estimator = replace(estimator, weights=weights)
    fits = {variant: estimate(moments, variant, estimator) for variant in VARIANTS}
    return pd.DataFrame(
        row for variant, fit in fits.items() for row in estimate_rows(fit, variant=variant)
    )


with job(snakemake):
    params, source = snakemake.params, source_of(snakemake.input.firms)
    samples, estimator = (
        rates.Samples(**params.samples),
        Estimator.from_settings(**params.estimator),
    )
    accounts = load_frame(snakemake.input.firms)

    for name in ("balanced", "unbalanced"):
        pooled, ledger = Outcome(source), Ledger(f"The {name} panel", len(accounts))
        with pooled.attempt():
            sample = rates.select(rates.with_rates(accounts, samples), name, samples, ledger)
            pooled.source = for_years(source, sample.year, rates.PAPER_YEARS[name])
            panel = as_panel(sample, name, estimator.fixed.delta)
            moments = sample_moments(panel)
            pooled.tables["description"] = describe(sample, estimator)
            pooled.tables["moments"] = pd.DataFrame(
                {"moment": MOMENTS, "value": moments.values, "correlation": moments.correlations}
            )
            pooled.tables["covariance"] = pd.DataFrame(moments.covariance, columns=MOMENTS)
            for weights in ("identity", "efficient"):
                pooled.tables[weights] = estimates_under(weights, moments, estimator)
        pooled.tables["sample"] = ledger.table()
        pooled.save(snakemake.output[name])

    # Section 7 uses the unbalanced panel, which came last.
    yearly = Outcome(pooled.source, reason=pooled.reason)
    if "moments" in pooled.tables:
        with yearly.attempt():
            years = range(sample.year.min(), sample.year.max() + 1)
            sections = cross_sections(panel, years, params.min_firms)
            yearly.tables["moments"] = yearly_moments(sections).reset_index()
            yearly.tables["estimates"] = yearly_estimates(sections, replace(estimator, starts=2))
    yearly.save(snakemake.output.yearly)
