"""Liu (2018): irreversible investment under idiosyncratic risk. The unit of time is a year."""

from firmvol.models.liu.geometric import ClosedForm, closed_form
from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.stationary import SteadyState, steady_state
from firmvol.models.liu.transitions import Transition, transition

__all__ = [
    "ClosedForm",
    "Grid",
    "Parameters",
    "SteadyState",
    "Transition",
    "closed_form",
    "steady_state",
    "transition",
]
