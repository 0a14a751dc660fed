"""How much irreversibility smooths investment: the statistics of section 4 and footnote 9."""

import numpy as np

from firmvol.models.bertola_caballero.aggregation import aggregate_investment

FOOTNOTE_SIGMAS = (0.4, 0.5, 0.7, 0.8)


def autocorrelation(series: np.ndarray) -> float:
    deviations = series - series.mean()
    return float(deviations[1:] @ deviations[:-1] / (deviations @ deviations))


def fit_statistics(fitted: np.ndarray, actual: np.ndarray) -> dict[str, float]:
    """R² is the squared correlation, so it ignores any difference in mean or scale."""
    return {
        "sd": fitted.std(ddof=1),
        "sd_ratio": fitted.std(ddof=1) / actual.std(ddof=1),
        "autocorrelation": autocorrelation(fitted),
        "r_squared": np.corrcoef(fitted, actual)[0, 1] ** 2,
    }


def draw_desired(
    mean: float, sd: float, persistence: float, years: int, rng: np.random.Generator
) -> np.ndarray:
    """A stationary AR(1) path, shifted and scaled to this sample mean and standard deviation."""
    path = rng.standard_normal(years)
    for t in range(1, years):
        path[t] = persistence * path[t - 1] + np.sqrt(1 - persistence**2) * path[t]
    return mean + sd * (path - path.mean()) / path.std(ddof=1)


def smoothed_moments(paths: list[np.ndarray], sigma: float) -> dict[str, np.ndarray]:
    """The standard deviation and autocorrelation of investment on each path of Gamma*."""
    fitted = [aggregate_investment(path, sigma) for path in paths]
    return {
        "sd": np.std(fitted, axis=1, ddof=1),
        "autocorrelation": np.array([autocorrelation(path) for path in fitted]),
    }
