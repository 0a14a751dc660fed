"""Gilchrist, Sim and Zakrajšek (2014): lumpy investment with default and costly equity."""

from firmvol.models.gsz.economy import Grid
from firmvol.models.gsz.parameters import Parameters
from firmvol.models.gsz.stationary import calibrate_dividend_floor, steady_state

__all__ = ["Grid", "Parameters", "calibrate_dividend_floor", "steady_state"]
