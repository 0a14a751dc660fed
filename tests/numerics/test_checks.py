"""Every model refuses impossible values by name, and oversized grids before building them."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models import bertola_caballero, gourio, gsz, li_weinberg, liu
from firmvol.numerics.checks import require_choice, require_number, require_pair

SETTINGS = [
    bertola_caballero.Parameters(),
    gourio.Parameters(),
    gourio.Reading(),
    gourio.Economy(),
    gourio.Estimator(),
    gourio.Grid(tauchen_points=6),
    gourio.AppendixGrid(),
    gsz.Parameters(),
    gsz.Grid(),
    li_weinberg.Parameters(),
    li_weinberg.ContinuousShock(),
    li_weinberg.TwoStateShock(),
    li_weinberg.Experiment(),
    li_weinberg.Grid(frozen_age=200),
    li_weinberg.AppendixGrid(),
    liu.Parameters(bounds=(0.5, 1.5)),
    liu.Grid(),
]


@pytest.mark.parametrize("settings", SETTINGS, ids=lambda settings: str(type(settings)))
@pytest.mark.parametrize("value", [math.nan, math.inf, "high"])
def test_every_field_refuses_nonsense_by_name(settings, value):
    for field in fields(settings):
        with pytest.raises(InputError, match=field.name):
            replace(settings, **{field.name: value})


@pytest.mark.parametrize("settings", SETTINGS, ids=lambda settings: str(type(settings)))
def test_counts_are_whole_and_no_field_is_refused_as_a_numpy_scalar(settings):
    for name, value in vars(settings).items():
        if type(value) in (bool, int, float):
            assert replace(settings, **{name: np.array([value])[0]}) == settings
        if type(value) is int:
            with pytest.raises(InputError, match=f"{name} must be a whole number"):
                replace(settings, **{name: value + 0.5})


@pytest.mark.parametrize(
    "solve",
    [
        lambda: gourio.wage(gourio.Economy(), gourio.Grid(capital_step=1e-6)),
        lambda: gourio.wage(gourio.Economy(), gourio.Grid(tauchen_points=10**6)),
        lambda: gourio.wage_gain(gourio.Economy(), gourio.AppendixGrid(tauchen_points=10**6)),
        lambda: gsz.steady_state(gsz.Parameters(z_nodes=10**6)),
        lambda: li_weinberg.simulate_lives(li_weinberg.stationary(), 10**12, None),
    ],
)
def test_a_problem_too_large_for_memory_is_refused_with_its_size(solve):
    with pytest.raises(InputError, match=r"needs about [\d,.]+ GB"):
        solve()


def test_only_closed_limits_admit_their_ends():
    require_number("x", 0, at_least=0, at_most=0)
    for limits in ({"above": 0}, {"below": 0}, {"at_least": 1e-9}, {"at_most": -1e-9}):
        with pytest.raises(InputError):
            require_number("x", 0, **limits)


def test_messages_give_the_name_the_rule_and_the_value():
    with pytest.raises(InputError, match=r"rho must be .* at least 0 and below 1; got 1\.2"):
        require_number("rho", 1.2, at_least=0, below=1)
    with pytest.raises(InputError, match="chain must be one of levels, logs; got 'log'"):
        require_choice("chain", "log", ("levels", "logs"))
    with pytest.raises(InputError, match="bounds must be two finite numbers, the lower first"):
        require_pair("bounds", [2, 1])
