"""The five models, each at the parameters of its own paper's settings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any

from firmvol.models import bertola_caballero, gourio, gsz, li_weinberg, liu
from firmvol.models.gsz.records import configured
from firmvol.studies.bertola_caballero.claims_theory import baseline
from firmvol.studies.comparison import truths

Settings = Mapping[str, Any]
KNOWN_ABILITY = 1e-4
"""The variance of an entrant's signal, over that of ability, at which it has nothing to learn."""


@dataclass(frozen=True)
class Subject:
    """A package of `firmvol.models`, and what its shared functions are to be called with.

    `volatility` is the value that the experiment multiplies, and `options` are further keywords.
    `without_learning`, for a model that has any, are parameters that switch it off.
    """

    model: ModuleType
    parameters: Any
    volatility: float
    truth: truths.Truth
    options: Settings = field(default_factory=dict)
    without_learning: Any = None


def _liu(settings: Settings) -> Subject:
    p = liu.Parameters(**settings)
    return Subject(liu, p, p.sigma, truths.of_liu(p))


def _gourio(settings: Settings) -> Subject:
    e = gourio.Economy(**settings)
    return Subject(gourio, e, e.sigma_t, truths.of_gourio(e))


def _gsz(settings: Settings) -> Subject:
    p, grid = configured(dict(settings))
    # The effects of a small rise need twice the usual nodes of net worth.
    grid = replace(grid, worth_step=grid.worth_step / 2)
    return Subject(gsz, p, p.sigma, truths.of_gsz(p), {"grid": grid})


def _bertola_caballero(settings: Settings) -> Subject:
    p = baseline(**settings)
    # The paper's own figures waive condition (9). A response to volatility needs a finite value.
    p = replace(p, allow_infinite_value=False)
    return Subject(bertola_caballero, p, p.variance**0.5, truths.of_bertola_caballero(p))


def _li_weinberg(settings: Settings) -> Subject:
    p = li_weinberg.Parameters(**settings)
    informed = replace(p, signal_variance=KNOWN_ABILITY * p.ability_variance)
    return Subject(
        li_weinberg, p, p.noise_variance**0.5, truths.of_li_weinberg(p), without_learning=informed
    )


SUBJECTS: dict[str, Callable[[Settings], Subject]] = {
    "liu": _liu,
    "gourio": _gourio,
    "gsz": _gsz,
    "bertola_caballero": _bertola_caballero,
    "li_weinberg": _li_weinberg,
}
"""By each paper's key, the function that makes its subject from its settings."""
