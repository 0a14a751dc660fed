"""The ten moments in a panel of firms, real or simulated from the linear model."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from firmvol.errors import InputError
from firmvol.models.gourio.covariances import MOMENTS
from firmvol.models.gourio.linear import state_space, state_variances
from firmvol.models.gourio.parameters import Parameters
from firmvol.numerics.checks import require_number
from firmvol.numerics.memory import require_memory


class Panel(NamedTuple):
    """Arrays [year, firm] over consecutive years, with NaN where a value is missing.

    `growth` is log K(t+3)/K(t), where K(t) is the capital in use during year t.
    """

    investment_rate: np.ndarray
    profit_rate: np.ndarray
    growth: np.ndarray


class SampleMoments(NamedTuple):
    """The ten covariances, their sampling `covariance`, and the same moments as in table 2."""

    values: np.ndarray
    covariance: np.ndarray
    correlations: np.ndarray
    firms: int


def sample_moments(panel: Panel, year: int | None = None) -> SampleMoments:
    """Pool all years without fixed effects, or take the cross-section in row `year` (section 7).

    A moment uses every pair of values that it can, dated by the earlier one. The sampling
    covariance is clustered by firm, which allows any correlation within a firm's record.
    `panel` holds I/K, π/K and the growth of K by year and firm.
    """
    values, spreads, influences = [], [], []
    is_used = np.zeros(panel.growth.shape[1], dtype=bool)
    for name, (earlier, later) in zip(MOMENTS, _pairs(panel), strict=True):
        if year is not None:
            earlier, later = earlier[year : year + 1], later[year : year + 1]
        seen = ~np.isnan(earlier + later)
        x, y, n = _centred(earlier, seen), _centred(later, seen), seen.sum()
        if not (x.any() and y.any()):
            raise InputError(
                f"The moment {name} has {n} pairs of values, with no variation. "
                "It needs several firms that are seen in four consecutive years."
            )
        products = (x * y).sum(axis=0)
        values.append(products.sum() / n)
        spreads.append(np.sqrt((x * x).sum() * (y * y).sum()) / n)
        influences.append((products - values[-1] * seen.sum(axis=0)) / n)
        is_used |= seen.any(axis=0)
    firms, influence = int(is_used.sum()), np.array(influences)
    covariance = influence @ influence.T * firms / max(firms - 1, 1)
    correlations = np.concatenate([np.sqrt(values[:2]), np.divide(values, spreads)[2:]])
    return SampleMoments(np.array(values), covariance, correlations, firms)


def covariance_if_perfectly_correlated(panel: Panel) -> np.ndarray:
    """The ten moments' sampling covariance as footnote 16 has it for the unbalanced panel.

    A firm's years are taken to be perfectly correlated, so that they count as one draw with the
    variance of a single firm-year. The moments' correlations come from the years that have all ten.
    """
    terms = np.full((len(MOMENTS), *panel.growth.shape), np.nan)
    for term, (earlier, later) in zip(terms, _pairs(panel), strict=True):
        seen = ~np.isnan(earlier + later)
        term[: len(seen)][seen] = (_centred(earlier, seen) * _centred(later, seen))[seen]
    seen = ~np.isnan(terms)
    if (complete := seen.all(axis=0)).sum() < 2:
        raise InputError("The errors need several firms that are seen in four consecutive years.")
    weights = seen.sum(axis=1) / seen.sum(axis=(1, 2))[:, None]
    spreads = np.nanstd(terms, axis=(1, 2))[:, None] * weights
    return np.corrcoef(terms[:, complete]) * (spreads @ spreads.T)


def _pairs(panel: Panel) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    investment, profit, growth = panel
    yield from ((investment, investment), (profit, profit), (profit, investment))
    for rate in (investment, profit):
        yield from ((rate[:-lag], rate[lag:]) for lag in (1, 2, 3))
    yield profit, growth


def _centred(values: np.ndarray, seen: np.ndarray) -> np.ndarray:
    return np.where(seen, values - values[seen].sum() / max(seen.sum(), 1), 0)


def draw_shocks(firms: int, years: int, rng: np.random.Generator) -> np.ndarray:
    """Standard normal draws [year, firm, state], to reuse as common random numbers.

    There are `years` by `firms` by five of them, from the generator `rng`.
    """
    require_number("firms", firms, at_least=1, whole=True)
    require_number("years", years, at_least=1, whole=True)
    require_memory(200 * firms * years, "The simulated panel", "Use fewer firms or years.")
    return rng.standard_normal((years, firms, 5))


def simulate_states(p: Parameters, shocks: np.ndarray) -> np.ndarray:
    """States [year, firm, state]. Capital is too slow for a burn-in, so year 0 is stationary."""
    variance = np.tensordot(p.sigmas**2, state_variances(p), axes=1)
    first = shocks[0] * np.sqrt(np.diag(variance))
    # Only k and log z_T are correlated, so k is drawn given log z_T.
    slope = variance[0, 2] / variance[2, 2] if p.sigma_t else 0.0
    own_variance = max(variance[0, 0] - slope * variance[0, 2], 0)
    first[:, 0] = slope * first[:, 2] + np.sqrt(own_variance) * shocks[0, :, 0]

    states, transition = shocks * np.array([0, *p.sigmas]), state_space(p).transition
    states[0] = first
    for year in range(1, len(states)):
        states[year] += states[year - 1] @ transition.T
    return states


def simulate_panel(p: Parameters, shocks: np.ndarray) -> Panel:
    """A balanced panel, with each variable measured from its steady state.

    `shocks` are from `draw_shocks`. The result holds I/K, π/K and three years' growth of K.
    """
    states, system = simulate_states(p, shocks), state_space(p)
    yearly = states @ system.capital_growth
    growth = np.full_like(yearly, np.nan)
    growth[:-3] = yearly[:-3] + yearly[1:-2] + yearly[2:-1]
    return Panel(states @ system.investment_rate, states @ system.profit_rate, growth)


def simulated_moments(p: Parameters, shocks: np.ndarray) -> np.ndarray:
    """The ten moments by simulation; with `shocks` held fixed they are smooth in `p`."""
    return sample_moments(simulate_panel(p, shocks)).values
