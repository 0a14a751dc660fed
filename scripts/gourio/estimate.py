"""One sample's ten moments, printed or from the panel -> its estimates, and how they fit."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.models import gourio
from firmvol.models.gourio.estimation import VARIANTS, estimate_rows
from firmvol.models.gourio.sample import SampleMoments
from firmvol.studies.gourio.exhibits.labels import PRINTED_MOMENTS
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import source_of

SIMULATED_YEARS = 27


def panel_moments(file):
    measured = Outcome.load(file)
    if "moments" not in measured.tables:
        raise InputError(f"{measured.reason} Or set gourio.estimates.moments to printed.")
    moments, covariance = measured.tables["moments"], measured.tables["covariance"].to_numpy()
    firms = measured.tables["description"].firms[0]
    return SampleMoments(
        moments.value.to_numpy(), covariance, moments.correlation.to_numpy(), firms
    )


def fit_variants(data, estimator, shocks):
    """Tidy estimates, their fitted moments, and the adjustment costs that they imply."""
    values = data.values if isinstance(data, SampleMoments) else data
    rows, costs, fitted = [], [], {"moment": gourio.MOMENTS, "data": gourio.as_correlations(values)}
    for variant in VARIANTS:
        fit = gourio.estimate(data, variant, estimator)
        p = estimator.parameters(dict(fit.params))
        rows += estimate_rows(fit, variant=variant)
        fitted[variant] = gourio.as_correlations(gourio.moments(p))
        half_life = gourio.policy(p).half_life
        costs.append({"variant": variant, "eta": p.eta, "psi": p.psi, "half_life": half_life})
    fitted[f"{variant}, simulated"] = gourio.as_correlations(gourio.simulated_moments(p, shocks))
    tables = {"estimates": rows, "fit": fitted, "costs": costs}
    return {name: pd.DataFrame(table) for name, table in tables.items()}


with job(snakemake):
    params, panels = snakemake.params, dict(snakemake.input.items())
    if params.weights == "efficient" and not panels:
        raise InputError(
            "The printed table 2 has no sampling covariance to weight by. Set "
            "gourio.estimates.weights to identity, or gourio.estimates.moments to panel."
        )
    estimator = gourio.Estimator.from_settings(**params.estimator, weights=params.weights)
    rng = np.random.default_rng(params.seed)
    shocks = gourio.draw_shocks(params.simulated_firms, SIMULATED_YEARS, rng)
    for sample, printed in params.printed_moments.items():
        if panels:
            outcome = Outcome(source_of(panels[sample]))
            with outcome.attempt():
                outcome.tables = fit_variants(panel_moments(panels[sample]), estimator, shocks)
        else:
            tables = fit_variants(gourio.as_covariances(printed), estimator, shocks)
            outcome = Outcome(PRINTED_MOMENTS, tables)
        outcome.save(snakemake.output[sample])
