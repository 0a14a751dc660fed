"""Table 5's economy -> its policy (figure 14), and its aggregates with and without frictions."""

from dataclasses import asdict, replace

import numpy as np

from firmvol.errors import InputError
from firmvol.models import gourio
from firmvol.models.gourio.summaries import mean_over_median_size, tabulate
from firmvol.reporting.findings import Findings
from firmvol.studies.gourio.exhibits.labels import CALIBRATION
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame, save_json


def aggregates(e, grid):
    """The equilibrium; or, where aggregates are infinite, the wage and the reason."""
    try:
        return {"drift": e.drift, "psi": e.psi, **asdict(gourio.equilibrium(e, grid))}, ""
    except InputError as error:
        return {"drift": e.drift, "psi": e.psi, "wage": gourio.wage(e, grid)}, str(error)


with job(snakemake):
    params, output = snakemake.params, snakemake.output
    economy, grid = gourio.Economy(**params.economy), gourio.Grid(**params.grid)
    firm = gourio.solve_firm(economy, grid)
    policy, value = tabulate(firm, firm.investment_rate), tabulate(firm, firm.value)
    save_frame(policy, output.policy)

    finite = economy.without_mean_growth()
    cases = [replace(e, psi=psi) for e in (economy, finite) for psi in (economy.psi, 0.0)]
    columns, reasons = zip(*(aggregates(case, grid) for case in cases), strict=True)
    save_json({"cases": columns, "reason": reasons[0]}, output.aggregates)

    found = Findings()
    for name in CALIBRATION:
        found.add(f"gourio.table_5.{name}", params.economy[name], calibrated=True)
    found.add("gourio.table_5.curvature", economy.theta, calibrated=True)
    found.add("gourio.table_5.amplification", 1 / (1 - economy.nu), calibrated=True)
    found.add("gourio.figure_14.falls_with_capital", policy.diff().max().max())
    found.add("gourio.figure_14.rises_with_productivity", policy.diff(axis=1).min().min())
    slopes = value.diff().div(value.index.to_series().diff(), axis=0)
    found.add("gourio.figure_14.value_increasing", slopes.min().min())
    found.add("gourio.figure_14.value_concave", slopes.diff().max().max())
    found.add("gourio.figure_14.value_rises_with_productivity", value.diff(axis=1).min().min())
    skew = mean_over_median_size(finite, grid, np.random.default_rng(params.seed))
    found.add("gourio.figure_14.skewed_sizes", skew, note="Simulated, with no mean growth in size.")
    found.save(output.findings)
