"""What a lasting rise in volatility does, in the form that all five models share."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from firmvol.models.liu import distribution, firm
from firmvol.models.liu.lattice import lattice_for
from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.productivity import chain
from firmvol.models.liu.transitions import TRANSITION_GRID, YEARS, VolatilityShock
from firmvol.numerics.checks import own_parameters, require_number
from firmvol.numerics.responses import VolatilityResponse

VOLATILITY = (
    "Volatility is σ, the standard deviation of the shocks to a firm's productivity Z, which "
    "reverts to its mean. With resale, capital and profit would be linear in Z."
)
FIRST_YEAR_GRID = Grid(dt=0.02, spacing=1.0)
"""At a fixed rate only one year is solved, which affords a shorter time step."""


def volatility_response(
    parameters: Parameters | None = None,
    factor: float = 1.1,
    *,
    equilibrium: bool = False,
    hold_mean: bool = True,
) -> VolatilityResponse:
    """The effects of multiplying sigma by `factor`, unforeseen and for good.

    Args:
        parameters: The economy before the change; by default the paper's.
        factor: The new sigma over the old.
        equilibrium: Let the interest rate clear the goods market, with the `psi` of `parameters`.
            The long run is the same, since r returns to rho.
        hold_mean: Shift the process so that E[Z] stays. Otherwise its `mean` stays, and E[Z] rises
            if log Z reverts to that mean or if Z often meets its barrier at zero.

    Returns:
        The changes in long-run capital and in the first year's investment, as fractions.
    """
    p = own_parameters(parameters, Parameters)
    shock = _first_year(p, factor, hold_mean)
    if equilibrium:
        new = shock.after.parameters
        path = VolatilityShock(p, new.sigma, TRANSITION_GRID, YEARS, new.mean).in_equilibrium(p.psi)
    else:
        path = shock.at_fixed_rate()
    capital = shock.after.capital / shock.before.capital - 1
    return VolatilityResponse(capital, float(path.first_year["investment"]) / 100)


def volatility_channels(
    parameters: Parameters | None = None, factor: float = 1.1
) -> dict[str, VolatilityResponse]:
    """Split `volatility_response` at a fixed rate, with E[Z] held, into two parts that sum to it.

    With resale the response is zero, so all of it comes from irreversibility.

    Args:
        parameters: The economy before the change; by default the paper's.
        factor: The new sigma over the old.

    Returns:
        "hurdle": firms adopt the new threshold b(Z), but their shocks stay as they were.
        "overhang": what the larger shocks then add, by leaving firms further above it.
    """
    p = own_parameters(parameters, Parameters)
    shock = _first_year(p, factor, True)
    lattice, before = shock.lattice, shock.before
    # A target lies above b(Z) by an amount that grows with the shocks; take out the rise's part.
    position = firm.continuous_threshold(lattice, shock.after.position, (factor - 1) * p.sigma)
    cumulative = distribution.stationary_cumulative(lattice, before.chain, position)
    capital = np.vdot(distribution.aggregation_weights(lattice)[0], cumulative)
    path = shock.path_given(np.tile(position, (shock.steps, 1)), before)
    hurdle = VolatilityResponse(
        float(capital / before.capital - 1),
        float(path["investment"].mean() / before.investment - 1),
    )
    return {"hurdle": hurdle, "overhang": volatility_response(p, factor) - hurdle}


@lru_cache(maxsize=4)
def _first_year(p: Parameters, factor: float, hold_mean: bool) -> VolatilityShock:
    require_number("factor", factor, above=0)
    after = replace(p, sigma=factor * p.sigma)
    mean = mean_that_holds(p, after) if hold_mean else p.mean
    return VolatilityShock(p, after.sigma, FIRST_YEAR_GRID, years=1, mean=mean)


def mean_that_holds(before: Parameters, after: Parameters) -> float:
    """The `mean` at which E[Z] is the same after the change as before it."""
    from scipy.optimize import newton

    lattice = lattice_for(TRANSITION_GRID, before, after)

    def expected(p: Parameters) -> float:
        return chain(p, lattice.state, lattice.dt).stationary @ lattice.productivity

    target = expected(before)
    return float(newton(lambda mean: expected(replace(after, mean=mean)) - target, after.mean))
