"""The paper's own scheme (sections 4.1 to 4.4), under each way of reading its equations.

It stands beside our solver to show which step can give a fall in capital of the published size.
Arrays are [productivity, capital], on equispaced grids, and r is rho.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.linalg import solve_banded
from scipy.sparse.linalg import splu

from firmvol.errors import SolverError
from firmvol.models.liu.parameters import Parameters

MOST_ITERATIONS = 200


@dataclass(frozen=True)
class Scheme:
    """One reading of the paper's numerical method. The paper states no grid.

    `corners` is how the value's equation treats the ends of Z: "reflecting" as in (28) and (29),
    "printed" as in the matrix (32), or "omitted", which makes V zero beyond both ends.
    `constrained` imposes V_K <= 1, which (24) to (30) do not. `jump_as_rate` moves firms at the
    speed b - K, as (13) and (14) say, and not at once. `spread` is the half-width of Z's range.
    """

    corners: str = "reflecting"
    constrained: bool = True
    jump_as_rate: bool = False
    capital_nodes: int = 100
    productivity_nodes: int = 40
    spread: float = 0.5


@dataclass(frozen=True)
class Solution:
    capital: float
    threshold: pd.Series
    """b(Z), by Z."""
    value: pd.Series
    """V at the frictionless capital of the mean firm, by Z."""


READINGS = {
    "V_K ≤ 1 imposed, reflecting ends": Scheme(),
    "Corner terms of (28), (29) left out": Scheme(corners="omitted"),
    "The jump b − K as a rate, as in (13), (14)": Scheme(jump_as_rate=True),
    "Corner terms left out, and the jump as a rate": Scheme(corners="omitted", jump_as_rate=True),
    "(24) to (30) as printed, without V_K ≤ 1": Scheme(constrained=False),
    "The same, with the last block of (32) as printed": Scheme("printed", constrained=False),
    "The last block of (32) as printed, with V_K ≤ 1": Scheme("printed"),
    "Corner terms left out, without V_K ≤ 1": Scheme(corners="omitted", constrained=False),
    "Corner terms left out, 80 nodes of Z": Scheme(corners="omitted", productivity_nodes=80),
    "Corner terms left out, Z within 40% of its mean": Scheme(corners="omitted", spread=0.4),
    "Corner terms left out, Z within 60% of its mean": Scheme(corners="omitted", spread=0.6),
}
"""The first is the model. Each of the others changes what its name says."""


def solve(p: Parameters, scheme: Scheme) -> Solution:
    """Steps 1 and 2 of section 4.1: the value, its threshold, and the stationary firms."""
    z = p.mean * np.linspace(1 - scheme.spread, 1 + scheme.spread, scheme.productivity_nodes)
    # Without the constraint, V is that of a firm that never invests, whose threshold is higher.
    user_cost = p.rho + p.delta * (1 if scheme.constrained else p.alpha)
    step = 1.1 * z[-1] * (p.alpha / user_cost) ** (1 / (1 - p.alpha)) / scheme.capital_nodes
    k = step * np.arange(1, scheme.capital_nodes + 1)
    wear = np.broadcast_to(p.delta * k / step * (k > step), (len(z), len(k)))

    ageing = _along_capital(wear, 0 * wear)
    profit = k**p.alpha * z[:, None] ** (1 - p.alpha)
    generator = ageing + _along_productivity(p, z, len(k), scheme.corners)
    start = (k < 0.8 * p.frictionless_ratio * z[:, None]) & scheme.constrained
    value = _value(p.rho, profit, generator, step, start)
    threshold = np.array([_crossing(k[1:], slope) for slope in np.diff(value) / step])

    shocks = _along_productivity(p, z, len(k), "reflecting")
    if scheme.jump_as_rate:
        buying = (threshold[:, None] - k).clip(min=0) / step * (k < k[-1])
        moves = _along_capital(wear, buying) + shocks
    else:
        leaving = sparse.diags_array((ageing + shocks).diagonal())
        moves = (ageing + shocks - leaving) @ _landing(k, threshold) + leaving
    firms = _stationary(moves).reshape(wear.shape)
    at_mean = [np.interp(p.frictionless_ratio * p.mean, k, row) for row in value]
    return Solution(float(firms.sum(axis=0) @ k), pd.Series(threshold, z), pd.Series(at_mean, z))


def by_reading(p: Parameters, sigma: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each of READINGS at the sigma of `p` and at `sigma`: capital, and curves along Z.

    `value_falls` is the share of the steps in Z along which V falls, after the rise.
    """
    rows, curves = {}, {}
    for name, scheme in READINGS.items():
        before, after = solve(p, scheme), solve(replace(p, sigma=sigma), scheme)
        rows[name] = {
            "before": before.capital,
            "after": after.capital,
            "change": 100 * (after.capital / before.capital - 1),
            "value_falls": 100 * (np.diff(after.value) < 0).mean(),
        }
        curves[name] = pd.DataFrame(
            {
                "threshold_before": before.threshold,
                "threshold_after": after.threshold,
                "value_before": before.value,
                "value_after": after.value,
            }
        )
    table = pd.DataFrame(rows).T.rename_axis("reading")
    return table, pd.concat(curves, names=["reading", "productivity"])


def _along_capital(down: np.ndarray, up: np.ndarray) -> sparse.sparray:
    """The matrix B of (31), from the rates of moving one node down and one node up."""
    down, up = down.ravel(), up.ravel()
    return sparse.diags_array([down[1:], -down - up, up[:-1]], offsets=[-1, 0, 1])


def _along_productivity(p: Parameters, z: np.ndarray, nodes: int, corners: str) -> sparse.sparray:
    """The matrix C of (32), with chi, nu and zeta of (27)."""
    step = z[1] - z[0]
    chi = np.full(len(z), p.sigma**2 / (2 * step**2))
    zeta = chi + p.theta * (p.mean - z) / step
    nu = -chi - zeta
    if corners != "omitted":
        nu[0] += chi[0]
        nu[-1] += zeta[-1] if corners == "reflecting" else chi[-1]
    blocks = sparse.diags_array([chi[1:], nu, zeta[:-1]], offsets=[-1, 0, 1])
    return sparse.kron(blocks, sparse.eye_array(nodes))


def _value(
    rho: float, profit: np.ndarray, generator: sparse.sparray, step: float, start: np.ndarray
) -> np.ndarray:
    """The fixed point of (30). A firm may also buy the next node, if `start` guesses where.

    With no node in `start`, it never buys.
    """
    # Ordered by capital first, the system is banded.
    width, size = len(profit), profit.size
    order = np.arange(size).reshape(profit.shape).T.ravel()
    waiting = (rho * sparse.eye_array(size) - generator).tocsr()[order][:, order]
    buying = (sparse.eye_array(size) - sparse.eye_array(size, k=width)).tocsr()
    flow, below_top = profit.T.ravel(), np.arange(size) < size - width
    buys, bands = below_top & start.T.ravel(), np.zeros((2 * width + 1, size))
    for _ in range(MOST_ITERATIONS):
        for offset in (-width, -1, 0, 1, width):
            rows = slice(max(-offset, 0), size - max(offset, 0))
            columns = slice(rows.start + offset, rows.stop + offset)
            either = buying.diagonal(offset), waiting.diagonal(offset)
            bands[width - offset, columns] = np.where(buys[rows], *either)
        value = solve_banded((width, width), bands, np.where(buys, -step, flow), check_finite=False)
        better = below_top & (buying @ value + step < waiting @ value - flow)
        if not start.any() or (better == buys).all():
            return value.reshape(-1, width).T
        buys = better
    raise SolverError("The finite-difference scheme found no stable policy. Use more nodes.")


def _crossing(k: np.ndarray, slope: np.ndarray) -> float:
    """The highest capital at which the backward difference (21) is one; zero if it never is."""
    worth_buying = np.flatnonzero(slope[:-1] > 1 - 1e-9)
    if not worth_buying.size:
        return 0.0
    pair = [worth_buying[-1] + 1, worth_buying[-1]]
    return float(np.interp(1, slope[pair], k[pair]))


def _landing(k: np.ndarray, threshold: np.ndarray) -> sparse.sparray:
    """Where a firm that arrives at a node ends up: there, or on the two nodes around b(Z)."""
    nodes = np.arange(len(k))
    place = np.maximum(nodes, np.interp(threshold, k, nodes)[:, None])
    lower = np.minimum(place.astype(int), len(k) - 2)
    share = (place - lower).ravel()
    lower = (lower + len(k) * np.arange(len(threshold))[:, None]).ravel()
    rows = np.tile(np.arange(len(lower)), 2)
    return sparse.csr_array((np.r_[1 - share, share], (rows, np.r_[lower, lower + 1])))


def _stationary(moves: sparse.sparray) -> np.ndarray:
    """The shares of firms that the generator `moves` leaves unchanged, by inverse iteration."""
    system = splu((1e-9 * sparse.eye_array(moves.shape[0]) - moves.T).tocsc())
    shares = system.solve(system.solve(np.ones(moves.shape[0])))
    return shares / shares.sum()
