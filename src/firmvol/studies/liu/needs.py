"""What the empirical part needs of an annual table, and of the macro series."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from firmvol.errors import InputError


@dataclass(frozen=True)
class Recipe:
    """One way to build a real variable. `words` go on the exhibits, unless it is the paper's."""

    columns: tuple[str, ...]
    series: tuple[str, ...] = ()
    words: str = ""


PAPER_YEARS = (1963, 2015)
_GDP, _WAGE, _INVESTMENT = "gdp_deflator", "wage_index", "investment_deflator"
PRICE_SERIES = (_GDP, _INVESTMENT, _WAGE)
RATE_SERIES = ("cpi", "bill_rate", "ten_year_rate")
"""Only figure 11 and table 3 need these."""

RECIPES = {
    "output": {
        "ready": Recipe(("real_output",), (), "Real output is the input's own."),
        "value_added": Recipe(("value_added",), (_GDP,), "Value added is as reported."),
        "wage_bill": Recipe(
            ("operating_income", "wage_bill"),
            (_GDP,),
            "Value added is operating income plus the wage bill.",
        ),
        "average_wage": Recipe(("operating_income", "employees"), (_GDP, _WAGE)),
    },
    "labour": {
        "employees": Recipe(("employees",)),
        "wage_bill": Recipe(
            ("wage_bill",), (_WAGE,), "Labour is the wage bill over the average wage."
        ),
    },
    "capital": {
        "ready": Recipe(("real_capital",), (), "Real capital is the input's own."),
        "gross": Recipe(
            ("gross_capital", "depreciation", "accumulated_depreciation"), (_INVESTMENT,)
        ),
        "perpetual_inventory": Recipe(
            ("net_capital", "investment"),
            (_INVESTMENT,),
            "Capital is a perpetual inventory that starts from net capital, and again after a gap.",
        ),
        "deflated": Recipe(
            ("net_capital",), (_INVESTMENT,), "Capital is net capital over the year's deflator."
        ),
    },
    "investment": {
        "ready": Recipe(("real_investment",), (), "Real investment is the input's own."),
        "reported": Recipe(("investment",), (_INVESTMENT,)),
        "implied": Recipe(
            ("net_capital", "depreciation"),
            (_INVESTMENT,),
            "Investment is the change in net capital plus depreciation.",
        ),
    },
}
"""Each variable's recipes, in order of preference."""

NO_HEADCOUNT = (
    " If the accounts have no employees, as the SEC's filings do not, add a file of headcounts "
    "with the input's `join`, and map its column to `employees`."
)


def choose_recipes(columns: Collection[str], capital: str = "auto") -> dict[str, str]:
    """The name of each variable's first recipe that these columns allow.

    `capital` is the setting liu.firms.capital. The error names all that is lacking.
    """
    if capital != "auto" and capital not in RECIPES["capital"]:
        raise InputError(f"capital must be auto or one of {', '.join(RECIPES['capital'])}.")
    chosen, lacking = {}, []
    for variable, recipes in RECIPES.items():
        if variable == "capital" and capital != "auto":
            recipes = {capital: recipes[capital]}
        possible = [name for name, recipe in recipes.items() if set(recipe.columns) <= set(columns)]
        if possible:
            chosen[variable] = possible[0]
        else:
            ways = ", or ".join(" with ".join(recipe.columns) for recipe in recipes.values())
            lacking.append(f"{variable} ({ways})")
    if lacking:
        remedy = "" if "labour" in chosen else NO_HEADCOUNT
        raise InputError(f"Needs annual accounts with columns for {' and '.join(lacking)}.{remedy}")
    return chosen


def series_needed(chosen: Mapping[str, str]) -> list[str]:
    """The macro series that the recipes of `choose_recipes` use."""
    return sorted({series for recipe in _of(chosen) for series in recipe.series})


def columns_used(chosen: Mapping[str, str]) -> set[str]:
    return {column for recipe in _of(chosen) for column in recipe.columns}


def in_words(chosen: Mapping[str, str]) -> str:
    """Where these recipes depart from the paper's."""
    return " ".join(recipe.words for recipe in _of(chosen) if recipe.words)


def _of(chosen: Mapping[str, str]) -> list[Recipe]:
    return [RECIPES[variable][name] for variable, name in chosen.items()]
