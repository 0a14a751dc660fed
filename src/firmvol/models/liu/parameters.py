"""The calibration of section 5.2, and the fineness of the numerical solution."""

import math
from dataclasses import dataclass

from firmvol.errors import InputError
from firmvol.numerics.checks import require_choice, require_numbers, require_pair

PROCESSES = ("levels", "logs", "geometric")


@dataclass(frozen=True)
class Parameters:
    """Output is K^alpha Z^(1 - alpha), and all rates are yearly.

    `process` is the law of productivity, which is reflected at `bounds`:

    - "levels": dZ = theta (mean - Z) dt + sigma dW (33), the paper's;
    - "logs": the same for log Z, around log `mean`;
    - "geometric": dZ / Z = drift dt + sigma dW (44).

    Without `bounds`, only zero is a barrier. `rho` is the rate of time preference, and `psi` the
    inverse of the elasticity of intertemporal substitution, which steady states do not depend on.
    """

    sigma: float = 0.1
    theta: float = 0.3
    mean: float = 1.0
    alpha: float = 0.33
    delta: float = 0.10
    rho: float = 0.05
    psi: float = 0.5
    process: str = "levels"
    bounds: tuple[float, float] | None = None
    drift: float = 0.0

    def __post_init__(self) -> None:
        require_numbers(self, "theta mean delta rho psi", above=0)
        require_numbers(self, "sigma", at_least=0)
        require_numbers(self, "alpha", above=0, below=1)
        require_numbers(self, "drift")
        require_choice("process", self.process, PROCESSES)
        if self.drift and self.process != "geometric":
            raise InputError('Only process="geometric" has a drift; the others revert to `mean`.')
        if not -self.delta < self.drift < self.rho:
            raise InputError(
                f"drift is {self.drift}. It must be below rho, or the firm's value is infinite, "
                "and above -delta, or capital outgrows productivity."
            )
        if self.bounds is not None:
            object.__setattr__(self, "bounds", require_pair("bounds", self.bounds))
            self._check_bounds(*self.bounds)

    def _check_bounds(self, low: float, high: float) -> None:
        if not 0 <= low < self.mean < high:
            raise InputError(f"bounds are {self.bounds}; they need 0 <= low < mean < high.")
        if low == 0 and self.process != "levels":
            raise InputError("A process in logs never reaches zero: raise the lower bound.")

    @property
    def frictionless_ratio(self) -> float:
        """K / Z if capital could be resold: its marginal product is then rho + delta."""
        return (self.alpha / (self.rho + self.delta)) ** (1 / (1 - self.alpha))

    @property
    def tfp_shock_per_sigma(self) -> float:
        """The yearly shock to log TFP, (1 - alpha) log Z, over sigma: near the mean, for (33)."""
        within_year = math.sqrt(-math.expm1(-2 * self.theta) / (2 * self.theta))
        return (1 - self.alpha) * within_year / (self.mean if self.process == "levels" else 1)


@dataclass(frozen=True)
class Grid:
    """Firms decide every `dt` years. Nodes of productivity are `spacing` sigma sqrt(dt) apart."""

    dt: float = 0.02
    spacing: float = 0.5

    def __post_init__(self) -> None:
        require_numbers(self, "dt spacing", above=0)
