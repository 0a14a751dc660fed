"""The rule and the cross-section across parameter values: the numbers of figures 1, 2 and 4."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.bertola_caballero.cross_section import advance, grid_for, stationary_density
from firmvol.models.bertola_caballero.rule import Parameters, drifts, investment_rule


def rule_by_variance(base: Parameters, variances: np.ndarray) -> pd.DataFrame:
    """Figure 1: desired over frictionless capital against Sigma^2, wherever (9) holds."""
    cases: dict[str, dict] = {"Baseline": {}} | {
        f"{symbol} = {getattr(base, name) + change:.3g}": {name: getattr(base, name) + change}
        for symbol, name, change in (
            ("θ₁", "theta1", -0.1),
            ("θ₂", "theta2", 0.05),
            ("δ", "delta", -base.delta / 2),
        )
    }
    rows = []
    for case, changed in cases.items():
        for variance in variances:
            p = replace(base, variance=variance, allow_infinite_value=True, **changed)
            if p.has_finite_value:
                rows.append((case, variance, investment_rule(p).capital_ratio))
    return pd.DataFrame(rows, columns=["case", "variance", "capital_ratio"])


def trigger_slope(base: Parameters, name: str, step: float = 1e-6) -> float:
    """The derivative of c over the user cost with respect to one parameter."""
    moved = replace(base, **{name: getattr(base, name) + step})
    ratios = [investment_rule(p).trigger / p.user_cost for p in (base, moved)]
    return (ratios[1] - ratios[0]) / step


def rule_by_beta(base: Parameters, correlations: list[float]) -> pd.DataFrame:
    """Figure 4. The drifts of `base` are read as those of log Z and log P.

    Points with no positive user cost have no rule and are left out; those that break (9) stay.
    """
    rows = []
    for correlation in correlations:
        for beta in np.linspace(0, 1, 51):
            theta1, theta2 = drifts(base.theta1, base.theta2, base.variance, beta, correlation)
            if base.r + base.delta > theta2:
                p = replace(base, theta1=theta1, theta2=theta2, allow_infinite_value=True)
                point = {"correlation": correlation, "beta": beta}
                # As printed, (9) subtracts the variance term that it should add.
                as_printed = p.revenue_growth - p.alpha * p.sigma**2
                finite = {"finite": p.has_finite_value, "finite_as_printed": p.r > as_printed}
                rows.append(point | investment_rule(p)._asdict() | finite)
    return pd.DataFrame(rows).drop(columns=["root", "trigger"])


def extremes_by_grid(base: Parameters, correlations: list[float]) -> pd.DataFrame:
    """The ends of figure 4's ranges on other grids, since the paper does not state its own."""
    grids = {
        "As configured": rule_by_beta(base, correlations),
        "Σ² = 0.35, as printed": rule_by_beta(replace(base, variance=0.35), correlations),
        "Correlation 0 alone": rule_by_beta(base, [0.0]),
        "Correlation 0.9, β up to 0.5": rule_by_beta(base, [0.9]).query("beta <= 0.5"),
        "Correlations from 0 to 0.9": rule_by_beta(base, np.linspace(0, 0.9, 10).tolist()),
    }
    rows = {
        name: {
            "lowest_excess_return": 100 * points["excess_return"].min(),
            "highest_excess_return": 100 * points["excess_return"].max(),
            "lowest_capital_ratio": points["capital_ratio"].min(),
            "highest_capital_ratio": points["capital_ratio"].max(),
            "finite": points["finite"].mean(),
            "finite_as_printed": points["finite_as_printed"].mean(),
        }
        for name, points in grids.items()
    }
    return pd.DataFrame(rows).T.rename_axis("grid")


def moving_densities(before: float, after: float, sigma: float, years: list[float]) -> pd.DataFrame:
    """Figure 2: densities after Gamma* moves for good, by gap and by years from 0 to infinity."""
    gaps = np.linspace(0, 1.5 * sigma**2 / after, 121)
    grid = grid_for(np.array([after]), sigma, before)
    initial = stationary_density(grid.gaps, before, sigma)
    densities = {0.0: stationary_density(gaps, before, sigma)}
    densities |= {t: advance(initial, grid, after, sigma, t, at=gaps) for t in years}
    densities[np.inf] = stationary_density(gaps, after, sigma)
    table = pd.DataFrame(densities, index=pd.Index(gaps, name="gap")).rename_axis(columns="years")
    return table.stack().rename("density").reset_index()
