"""Productivity as a diffusion in a state x, which is Z or log Z, and as a Markov chain."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import expm

from firmvol.errors import InputError
from firmvol.models.liu.parameters import Parameters

REACH = 5.5
"""Standard deviations covered on each side of the mean, where the model sets no bound."""


class Chain(NamedTuple):
    moves: np.ndarray
    """Probabilities over one time step, [from, to]."""
    stationary: np.ndarray


def to_state(p: Parameters, z: Any) -> Any:
    return z if p.process == "levels" else np.log(z)


def to_productivity(p: Parameters, x: np.ndarray) -> np.ndarray:
    return x if p.process == "levels" else np.exp(x)


def state_drift(p: Parameters, x: np.ndarray) -> np.ndarray:
    if p.process == "geometric":
        return np.full_like(x, p.drift - p.sigma**2 / 2)
    return p.theta * (to_state(p, p.mean) - x)


def state_range(p: Parameters) -> tuple[float, float]:
    """The barriers of x, or the ends of its likely range if those are nearer."""
    if p.process == "geometric":
        if p.bounds is None or p.sigma == 0:
            raise InputError(
                "Geometric productivity has a steady state only with `bounds` and a positive "
                "sigma. For the unbounded case use closed_form."
            )
        return math.log(p.bounds[0]), math.log(p.bounds[1])
    centre, sd = to_state(p, p.mean), p.sigma / math.sqrt(2 * p.theta)
    low, high = centre - REACH * sd, centre + REACH * sd
    if p.process == "logs":
        high += sd**2  # aggregates weight firms by Z, which shifts the distribution up
    if p.bounds is not None:
        return max(low, to_state(p, p.bounds[0])), min(high, to_state(p, p.bounds[1]))
    return (max(low, 0.0) if p.process == "levels" else low), high


def chain(p: Parameters, x: np.ndarray, dt: float) -> Chain:
    """Move between neighbouring nodes in continuous time, for `dt` years.

    The rates are positive whichever way x drifts, unlike those of (22), and they reproduce the
    diffusion's stationary density at the nodes.
    """
    if len(x) == 1:
        return Chain(np.ones((1, 1)), np.ones(1))
    step = x[1] - x[0]
    tilt = state_drift(p, x[:-1] + step / 2) * step / p.sigma**2
    rate = p.sigma**2 / (2 * step**2)
    generator = np.diag(rate * np.exp(tilt), 1) + np.diag(rate * np.exp(-tilt), -1)
    generator -= np.diag(generator.sum(axis=1))
    moves = expm(generator * dt)
    moves[moves < 1e-20] = 0
    log_density = np.append(0, 2 * tilt.cumsum())
    density = np.exp(log_density - log_density.max())
    return Chain(moves / moves.sum(axis=1, keepdims=True), density / density.sum())
