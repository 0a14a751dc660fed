"""Two more solutions of the economy with aggregate risk, which check the paper's method."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from firmvol.models.gsz.experiments import foresight_paths
from firmvol.models.gsz.krusell_smith import solve_equilibrium
from firmvol.models.gsz.responses import from_steady_state, impulse_responses
from firmvol.models.gsz.sequence_space import superpose
from firmvol.models.gsz.shocks import alone, random_path
from firmvol.models.gsz.stationary import SteadyState, steady_state
from firmvol.studies.gsz.model_moments import cells, model_tables

SPACING = 20  # quarters between starting states
RESAMPLES = 40  # paths of shocks, over which a moment's sampling error is taken


class SequenceSpace:
    """Both economies' responses with no forecasting rule, and the histories that they imply."""

    def __init__(
        self, economies: Mapping[str, SteadyState], impulses: Mapping[str, float], quarters: int
    ) -> None:
        self._economies = economies
        # Without frictions only technology moves anything.
        self._impulses = {
            "frictions": impulses,
            "frictionless": {"technology": impulses["technology"]},
        }
        self._paths = {
            name: foresight_paths(steady, self._impulses[name], quarters)
            for name, steady in economies.items()
        }

    def responses(self) -> pd.DataFrame:
        """With frictions, by shock and quarter."""
        return from_steady_state(self._paths["frictions"], self._economies["frictions"])

    def histories(self, shocks: np.ndarray, burn_in: int) -> pd.DataFrame:
        """A history for each economy and each of `shocks` alone."""
        histories = [
            superpose(steady, self._paths[name].loc[[shock]], shock, size, alone(shocks, shock))
            .iloc[burn_in:]
            .assign(shock=shock, economy=name)
            for name, steady in self._economies.items()
            for shock, size in self._impulses[name].items()
            if size
        ]
        return pd.concat(histories)

    def sampling_errors(self, quarters: int, burn_in: int, rng: np.random.Generator) -> pd.Series:
        """The standard deviation of each cell of tables 4 to 6 over paths of aggregate shocks."""
        p = self._economies["frictions"].parameters
        samples = (self.histories(random_path(p, quarters, rng), burn_in) for _ in range(RESAMPLES))
        return pd.DataFrame([cells(model_tables(histories)) for histories in samples]).std()


@dataclass(frozen=True)
class RicherRules:
    """Krusell and Smith's method with σ the only shock, and last quarter's σ in the rules.

    The paper's rules are fitted mostly to the two larger shocks, and cannot tell a rise in σ, which
    forces firms to repay debt at once, from a σ that has long been high.
    """

    quarters: int
    burn_in: int
    tolerance: float
    starts: int

    def solve(
        self, risky: SteadyState, size: float, horizon: int, rng: np.random.Generator
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The responses to a rise of `size` in log σ by shock and quarter, and the history.

        `risky` is from `with_aggregate_risk`, so firms keep their margin against all three shocks.
        """
        p, economy = replace(risky.parameters, omega_a=0, omega_p=0), risky.economy
        steady = steady_state(p, economy.grid, risky, economy.conditions)
        needed = self.burn_in + self.starts * SPACING
        shocks = random_path(p, max(self.quarters, needed), rng)
        solved = solve_equilibrium(
            steady, shocks[: self.quarters], self.burn_in, self.tolerance, remember=["uncertainty"]
        )
        responses = impulse_responses(
            solved.beliefs,
            {"uncertainty": size},
            shocks[:needed],
            self.starts,
            self.burn_in,
            horizon,
        )
        paths = responses.pivot(index=["shock", "quarter"], columns="variable", values="response")
        return paths, solved.history.assign(shock="uncertainty", economy="frictions")
