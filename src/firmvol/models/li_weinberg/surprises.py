"""Quadrature over the surprise m - θ_{t-1}, which is all that a firm learns in a quarter."""

from dataclasses import dataclass

import numpy as np

from firmvol.models.li_weinberg.beliefs import Belief, belief_variance, two_state_update
from firmvol.models.li_weinberg.grid import GaussianChain
from firmvol.models.li_weinberg.investment import expected_productivity
from firmvol.models.li_weinberg.parameters import HIGH, LOW, Parameters, TwoStateShock
from firmvol.numerics.memory import require_memory

REACH, WIDEST_STEP = 5.0, 0.75
"""The range of the nodes and their greatest distance, in standard deviations of the surprise."""


@dataclass(frozen=True)
class Surprises:
    """The nodes of all ages, end to end along the last axis of every array.

    `last` and `now` are the aggregate states z_{t-1}, which the firm knows, and z_t, which it does
    not. Productivities are those of a firm with θ_{t-1} = 0; others' are exp(θ_{t-1}) times them.
    """

    age: np.ndarray
    surprise: np.ndarray
    chance: np.ndarray
    """[now, node]: the node's probability within its age."""
    revision: np.ndarray
    """[now, node]: θ_t - θ_{t-1} once z_t is known (2.10)."""
    posterior: np.ndarray
    """[last, now, node]: the probability that the firm gives to each current state (2.11)."""
    productivity: np.ndarray
    """[now, node]: E exp(θ + ε') once z_t is known."""
    forecast: np.ndarray
    """[last, node]: E exp(m'), on which the firm invests."""

    def of_age(self, age: int) -> slice:
        return slice(*np.searchsorted(self.age, [age, age + 1]))


def surprise_nodes(p: Parameters, shock: TwoStateShock, chain: GaussianChain) -> Surprises:
    by_age = [_nodes_of_age(p, shock, chain, age) for age in range(chain.frozen_age + 1)]
    require_memory(
        80 * len(by_age[0]) * len(chain.beliefs),
        f"The two-state economy on {len(chain.beliefs):,} beliefs",
        "Lower the grid's points.",
    )
    age = np.repeat(np.arange(len(by_age)), [len(nodes) for nodes in by_age])
    surprise = np.concatenate(by_age)
    prior = Belief(0.0, belief_variance(p, age))

    total_variance = prior.variance + p.noise_variance
    density = np.exp(-0.5 * (surprise - shock.states[:, None]) ** 2 / total_variance)
    chance = np.array([row / np.bincount(age, row)[age] for row in density])

    interim = [two_state_update(p, shock, prior, surprise, last) for last in (LOW, HIGH)]
    posterior = np.array([belief.probability.T for belief in interim])
    learning = age < chain.frozen_age
    revision = np.transpose(interim[LOW].ability.mean) * learning
    productivity = expected_productivity(p, Belief(revision, belief_variance(p, age + learning)))
    forecast = (posterior * productivity * shock.outlook[:, None]).sum(axis=1)
    return Surprises(age, surprise, chance, revision, posterior, productivity, forecast)


def _nodes_of_age(
    p: Parameters, shock: TwoStateShock, chain: GaussianChain, age: int
) -> np.ndarray:
    """Even nodes, so close that neighbours lead to beliefs at most one cell apart.

    A fixed number would turn young firms' distribution into a staircase at the exit threshold.
    """
    variance = belief_variance(p, age)
    spread, gain = np.sqrt(variance + p.noise_variance), variance / (variance + p.noise_variance)
    step = min(WIDEST_STEP * spread, chain.spacing / gain)
    count = int(np.ceil(((shock.high - shock.low) / 2 + REACH * spread) / step))
    return (shock.low + shock.high) / 2 + step * np.arange(-count, count + 1)


def quadratic_weights(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nearest whole number of cells, and weights on it and its two neighbours, [node, 3].

    They keep the mean and add no variance, so steps far shorter than a cell stay unbiased.
    """
    nearest = np.rint(cells)
    rest = cells - nearest
    weights = [rest * (rest - 1) / 2, 1 - rest**2, rest * (rest + 1) / 2]
    return nearest.astype(np.int64), np.stack(weights, axis=-1)
