"""What table 1 and section 4.6 say of the estimator on its own model's panels."""

import math

import numpy as np
import pandas as pd

from firmvol.reporting.findings import Findings, ids

TABLE_1 = ids("""
    gourio.table_1.a.eta.mean gourio.table_1.a.eta.sd gourio.table_1.a.sigma_p.mean
    gourio.table_1.a.sigma_p.sd gourio.table_1.a.sigma_m.mean gourio.table_1.a.sigma_m.sd
    gourio.table_1.a.sigma_ac.mean gourio.table_1.a.sigma_ac.sd gourio.table_1.b.eta.mean
    gourio.table_1.b.eta.sd gourio.table_1.b.sigma_t.mean gourio.table_1.b.sigma_t.sd
    gourio.table_1.b.rho.mean gourio.table_1.b.rho.sd gourio.table_1.b.sigma_m.mean
    gourio.table_1.b.sigma_m.sd gourio.table_1.b.sigma_ac.mean gourio.table_1.b.sigma_ac.sd
    gourio.table_1.c.eta.mean gourio.table_1.c.eta.sd gourio.table_1.c.sigma_p.mean
    gourio.table_1.c.sigma_p.sd gourio.table_1.c.sigma_t.mean gourio.table_1.c.sigma_t.sd
    gourio.table_1.c.rho.mean gourio.table_1.c.rho.sd gourio.table_1.c.sigma_m.mean
    gourio.table_1.c.sigma_m.sd gourio.table_1.c.sigma_ac.mean gourio.table_1.c.sigma_ac.sd
""")
WITH_SIMULATED_MOMENTS = math.sqrt(2)
"""How much wider the estimates spread if the model's moments come from one simulated panel."""


def monte_carlo_claims(draws: pd.DataFrame) -> Findings:
    """`draws` are the rows of `monte_carlo`. Errors are those of its finite number of panels."""
    found = Findings()
    estimates = draws.pivot(
        index="replication", columns=["variant", "parameter"], values="estimate"
    )
    for claim in TABLE_1:
        variant, parameter, statistic = claim.split(".")[2:]
        values = estimates[variant.upper(), parameter]
        if statistic == "mean":
            found.add(claim, values.mean(), error=1.96 * values.sem())
        else:
            sd = values.std()
            error = 1.96 * ((values - values.mean()) ** 2).sem() / (2 * sd) if sd else 0
            found.add(claim, sd, error=error, readings=[WITH_SIMULATED_MOMENTS * sd])

    truth = draws[draws.variant == "C"].groupby("parameter").truth.first()
    relative = estimates["C"] / truth
    is_rho, values = relative.columns == "rho", relative.to_numpy()

    def ratio(panels: np.ndarray) -> float:
        spread = panels.std(axis=0)
        return spread[is_rho][0] / np.nanmax(spread[~is_rho])

    jackknife = [ratio(np.delete(values, panel, axis=0)) for panel in range(len(values))]
    error = 1.96 * np.std(jackknife) * math.sqrt(len(values) - 1)
    found.add("gourio.table_1.rho_least_precise", ratio(values), error=error)
    return found
