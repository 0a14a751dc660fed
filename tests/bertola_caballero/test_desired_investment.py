import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError
from firmvol.studies.bertola_caballero.desired_investment import investment_series, log_user_cost

YEARS = pd.period_range("1950", "1990", freq="Y")
SETTINGS = {"alpha": 0.1, "delta": 0.12, "r": 0.08, "first": 1954, "last": 1986}


def growing(rate, level=1.0):
    return pd.Series(level * np.exp(rate * np.arange(len(YEARS))), YEARS)


def test_equation_25_is_the_growth_of_frictionless_capital_plus_depreciation():
    rng = np.random.default_rng(0)
    rates = pd.Series(rng.uniform(0.12, 0.2, len(YEARS)), YEARS)
    capital = np.exp((rates - 0.12).cumsum())
    z = np.exp(pd.Series(rng.normal(0.02, 0.03, len(YEARS)), YEARS).cumsum())
    tax = pd.Series(rng.uniform(0.3, 0.5, len(YEARS)), YEARS)
    macro = {
        "equipment_investment": rates * capital.shift(),
        "equipment_stock": capital,
        "gnp": capital**0.1 * z,
        "tax_rate": tax,
    }
    frictionless = np.log(z * (1 - tax)) / 0.9
    series = investment_series(macro, **SETTINGS)
    assert series["desired"].to_numpy() == pytest.approx(frictionless.diff()[series.index] + 0.12)
    assert (series.index[0].year, series.index[-1].year) == (1954, 1986)


def test_inflation_leaves_the_real_investment_rate_alone():
    price = growing(0.1)
    macro = {
        "equipment_investment": 0.15 * price,
        "equipment_stock": price * np.exp(0.05),
        "equipment_deflator": price,
        "gnp": growing(0.0),
    }
    assert investment_series(macro, **SETTINGS)["actual"].to_numpy() == pytest.approx(0.15)


def test_perpetual_inventory_finds_the_balanced_growth_path():
    macro = {"equipment_investment": growing(np.log(1.04)), "gnp": growing(0.03)}
    assert investment_series(macro, **SETTINGS)["actual"].to_numpy() == pytest.approx(0.16)


def test_a_plain_table_by_year_gives_the_same_series():
    macro = {"equipment_investment": growing(0.04), "gnp": growing(0.03)}
    table = pd.DataFrame(macro).set_axis(YEARS.year).rename_axis("year")
    for plain in (table, table.reset_index()):
        pd.testing.assert_frame_equal(investment_series(plain), investment_series(macro))
    with pytest.raises(InputError, match="one value a year"):
        investment_series(table.reset_index(drop=True))
    with pytest.raises(InputError, match="Needs the macro series gnp"):
        investment_series(table.drop(columns="gnp"))


def test_the_projection_keeps_only_the_part_of_the_credit_that_taxes_predict():
    data = pd.DataFrame({"tax_rate": [0.5, 0.5, 0.2, 0.2], "tax_credit": [0, 0.19, 0, 0]})
    ex_post, ex_ante = (np.exp(log_user_cost(data, 0.2, project)) for project in (False, True))
    assert list(ex_post) == pytest.approx([0.4, 0.324, 0.25, 0.25])
    assert list(ex_ante) == pytest.approx([0.36, 0.36, 0.25, 0.25])


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"equipment_stock": growing(0.03, 1000)}, "same units"),
        ({"tax_rate": growing(0, 46)}, "as fractions"),
        ({"gnp": growing(0.03).drop(pd.Period("1970", "Y"))}, "gnp has no full value for 1970"),
        ({"gnp": growing(0.03).head(10)}, "needs 12 years"),
    ],
)
def test_unusable_series_are_refused_with_the_remedy(changed, message):
    macro = {"equipment_investment": growing(0.03), "gnp": growing(0.03)} | changed
    with pytest.raises(InputError, match=message):
        investment_series(macro, **SETTINGS)
