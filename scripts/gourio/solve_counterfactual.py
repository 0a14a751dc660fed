"""Section 6.3: the true and the predicted wage gain, by unstated choice and by grid."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from firmvol.errors import FirmvolError
from firmvol.models import gourio
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job, progress
from firmvol.workflow.store import save_frame


def choices(e):
    """The later rows of the table `wage_gains`, as changes to the arguments of `experiment`."""
    return {
        "No mean growth in size": {"e": e.without_mean_growth()},
        "Entrants from the stationary law": {"e": replace(e, entrants="stationary")},
        "Cost centred on zero": {"e": replace(e, cost_centre="zero")},
        "Entrants buy their capital": {"e": replace(e, entrants_buy_capital=True)},
        "Entrants' capital held fixed": {"hold": True},
        "Panel of 27 years": {"years": 27},
        "Panel of 10 years": {"years": 10},
        "σ_t = 0.27, from table 4": {"e": replace(e, sigma_t=0.27)},
        "ψ = 15, from η = 3 = ψδ": {"e": replace(e, psi=15.0)},
    }


def experiment(e, grid, firms, years, seed, hold=False):
    """Simulate the true economy, fit the AR(1), and remove adjustment costs from both."""
    rng = np.random.default_rng(seed)
    history = gourio.simulate_firms(gourio.solve_firm(e, grid), firms, years, rng)
    process = gourio.fit_ar1(history, e.theta)
    return process._asdict() | gains(e, process, grid, hold)


def variation(name, arguments):
    """A variation that has no solution at the user's settings leaves its reason in the table."""
    try:
        return {"choice": name, **experiment(**arguments)}
    except FirmvolError as error:
        return {"choice": f"{name}. Not solved: {error}"}


def gains(e, process, grid, hold=False):
    economies = {"true": e, "misfitted": gourio.misfitted(e, process)}
    return {name: 100 * gourio.wage_gain(each, grid, hold) for name, each in economies.items()}


def gains_by_grid(e, process, grid, appendix):
    finer = gourio.Grid(grid.capital_step / 2, grid.shock_step / 2, grid.width + 2, 25)
    fine_grids = {
        "As set": grid,
        "Twice as fine, and wider": finer,
        "6 nodes for z_t, capital converged": replace(grid, tauchen_points=6),
    }
    rows = [{"grid": name, **gains(e, process, each)} for name, each in fine_grids.items()]
    exact = {
        name: 100 * (gourio.frictionless_wage(each) / gourio.wage(each, grid) - 1)
        for name, each in (("true", e), ("misfitted", gourio.misfitted(e, process)))
    }
    rows.insert(1, {"grid": "As set, with the closed form at ψ = 0", **exact})
    for rate, capital in product(appendix["max_rate"], appendix["max_capital"]):
        bounds = {"max_capital": capital, "max_rate": rate}
        name = f"Appendix, k ≤ {capital:g} steady states, I/K ≤ {rate:g}"
        rows.append({"grid": name, **gains(e, process, gourio.AppendixGrid(**bounds)), **bounds})
    return pd.DataFrame(rows)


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
