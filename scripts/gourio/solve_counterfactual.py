"""Section 6.3: the true and the predicted wage gain, by unstated choice and by grid."""

import pandas as pd

from firmvol.models import gourio
from firmvol.models.gourio.experiments import choices, experiment, gains_by_grid, variation
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job, progress
from firmvol.workflow.store import save_frame


def find(converged, by_grid):
    coarse = by_grid.dropna()
    found = Findings()
    for name in ("true", "misfitted"):
        low, high = coarse[name].min(), coarse[name].max()
        note = f"The appendix's grids give {low:.1f} to {high:.1f}, depending on their bounds."
        found.add(f"gourio.wage_gain_{name}", converged[name], note=note)
    as_printed = (coarse["true"] > coarse["misfitted"]).sum()
    note = f"The gap is positive on {as_printed} of the {len(coarse)} appendix grids tried."
    found.add("gourio.wage_gain_understated", converged["true"] - converged["misfitted"], note=note)
    note = "The paper gives no length for the panel; ours is set to match this."
    found.add("gourio.misfit.rho", converged["rho"], note=note, calibrated=True)
    found.add("gourio.misfit.sigma", converged["sigma"])
    return found


with job(snakemake):
    params, output = snakemake.params, snakemake.output
    economy, grid = gourio.Economy(**params.economy), gourio.Grid(**params.grid)
    as_set = {"e": economy, "grid": grid, "seed": params.seed, **params.misfit}
    rows = [{"choice": "As set", **experiment(**as_set)}]
    for name, changes in progress(choices(economy).items(), "Counterfactuals"):
        rows.append(variation(name, as_set | changes))
    process = gourio.FittedProcess(rows[0]["rho"], rows[0]["sigma"])
    by_grid = gains_by_grid(economy, process, grid, params.appendix_grids)
    save_frame(pd.DataFrame(rows), output.choices)
    save_frame(by_grid, output.grids)
    find(rows[0], by_grid).save(output.findings)
