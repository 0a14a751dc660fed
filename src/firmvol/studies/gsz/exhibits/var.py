"""Figures 1 to 3, and the VAR's tables of variance shares, other samples and other series."""

import math
from typing import Any

import pandas as pd

from firmvol.provenance import Source
from firmvol.reporting import figures
from firmvol.reporting.exhibits import Caption, Exhibit
from firmvol.reporting.figures import Drawing
from firmvol.reporting.missing import Missing
from firmvol.reporting.tables import Table, formatted
from firmvol.workflow.outcome import Outcome

NAMES = {
    "gdp": "GDP",
    "gdp_deflator": "Prices",
    "nondurables_services": "Nondurables, services",
    "gz_spread": "Gilchrist-Zakrajšek spread",
    "vix": "VIX",
    "stocks": "Equation (6)",
}
SHOCKS = {"uncertainty": "Uncertainty shock", "credit_spread": "Financial shock"}
UNITS = {"Percent": "Percent", "Points": "Percentage points"}
TITLES = {
    "figure_1": "Uncertainty and credit spreads",
    "figure_2": "Uncertainty and financial shocks, scheme I",
    "figure_3": "Uncertainty and financial shocks, scheme II",
    "variance": "What uncertainty and financial shocks explain",
    "sensitivity": "The trough of investment after an uncertainty shock, by sample and lags",
    "measures": "The trough of investment, by measure of uncertainty and by credit spread",
}


def var_exhibits(
    outcome: Outcome,
    data: pd.DataFrame,
    responses: pd.DataFrame,
    cases: pd.DataFrame,
    coverage: float,
    all_series: Source,
) -> dict[str, Exhibit]:
    """By output name. `all_series` credits the other spreads and measures of uncertainty too."""
    source = outcome.source
    if outcome.reason:
        return {name: Missing(Caption(t, source), outcome.reason) for name, t in TITLES.items()}
    return {
        "figure_1": figure_1(data, source, outcome.tables["sample"]["note"].item()),
        "figure_2": response_figure(responses, "I", coverage, source),
        "figure_3": response_figure(responses, "II", coverage, source),
        "variance": variance_table(responses, source),
        "sensitivity": sensitivity_table(cases, source),
        "measures": measures_table(outcome.tables, coverage, all_series),
    }


def title(name: str) -> str:
    return NAMES.get(name, name.replace("_", " ").capitalize())


def figure_1(data: pd.DataFrame, source: Source, end_of_sample: str) -> Drawing:
    figure, panels = figures.new_figure(2, 1, sharex=True)
    for axes, name, unit in zip(panels, SHOCKS, UNITS.values(), strict=True):
        axes.plot(figures.years(data.index), data[name])
        axes.set(title=title(name), ylabel=unit)
        figures.shade_recessions(axes)
    panels[-1].set_xlabel("Year")
    heading = f"{TITLES['figure_1']}, {data.index[0]} to {data.index[-1]}"
    note = f"Quarterly. NBER recessions are shaded. {end_of_sample}".strip()
    return Drawing(figure, data[list(SHOCKS)], Caption(heading, source, note))


def response_figure(
    responses: pd.DataFrame, scheme: str, coverage: float, source: Source
) -> Drawing:
    responses = responses[responses["scheme"] == scheme].drop(columns=["scheme", "fevd"])
    order = responses["response"].unique()
    figure, _ = figures.new_figure(height=3.9 * math.ceil(len(order) / 4))
    figure.clear()
    colours = (figures.BLUE, figures.VERMILION)
    for part, shock, colour in zip(figure.subfigures(2, 1), SHOCKS, colours, strict=True):
        part.suptitle(SHOCKS[shock], size=10, weight="bold")
        _draw_responses(part, responses[responses["shock"] == shock], colour)
    note = (
        f"Responses to shocks of one standard deviation, with {coverage:.0%} "
        f"residual-bootstrap bands. Causal order: {'; '.join(map(title, order))}."
    )
    heading = TITLES["figure_2" if scheme == "I" else "figure_3"]
    return Drawing(figure, responses, Caption(heading, source, note))


def _draw_responses(part: Any, responses: pd.DataFrame, colour: str) -> None:
    """One panel for each variable, on one part of the figure."""
    paths = responses.groupby("response", sort=False)
    grid = part.add_gridspec(math.ceil(len(paths) / 4), 4)
    for place, (name, path) in enumerate(paths):
        axes = part.add_subplot(grid[place])
        axes.fill_between(path["horizon"], path["lower"], path["upper"], fc=colour, alpha=0.2)
        axes.plot(path["horizon"], path["irf"], color=colour)
        figures.zero_line(axes)
        axes.set(title=title(name), xlabel="Quarters", ylabel=UNITS[path["unit"].iloc[0]])
        axes.locator_params(axis="x", nbins=4, integer=True, steps=[1, 2, 4, 10])


def variance_table(responses: pd.DataFrame, source: Source) -> Table:
    horizon = responses["horizon"].max()
    rows = responses[responses["horizon"] == horizon - 1]
    rows = rows.assign(
        Variable=rows["response"].map(title),
        column=rows["shock"].map(SHOCKS) + ", " + rows["scheme"],
    )
    shares = 100 * rows.pivot_table("fevd", "Variable", "column", sort=False)
    note = f"Percent of the variance of forecast errors {horizon} quarters ahead, by scheme."
    return Table(shares, Caption(TITLES["variance"], source, note), digits=2)


def sensitivity_table(cases: pd.DataFrame, source: Source) -> Table:
    note = (
        "Percent, under schemes I and II. The last column is the correlation of innovations "
        "to uncertainty and to the spread, given the slow variables; at zero the two agree."
    )
    return Table(cases, Caption(TITLES["sensitivity"], source, note))


def measures_table(tables: dict[str, pd.DataFrame], coverage: float, source: Source) -> Table:
    cases = tables["measures"].set_index("case")
    ratio = tables["statistics"].query("id == 'gsz.figure_3.trough_ratio'").set_index("case")
    labels = cases[["Uncertainty", "Spread"]].map(title).join(cases["Sample"])
    numbers = cases[["Trough, I", "Trough, II", "Correlation"]].assign(
        Ratio=ratio["value"], Lower=ratio["low"], Upper=ratio["high"]
    )
    note = (
        "Percent, after an uncertainty shock. Scheme II holds the spread fixed in the quarter of "
        "the shock. The paper says that the fall is then much smaller, so that the ratio II/I is "
        f"well below 1; Lower and Upper bound its {coverage:.0%} bootstrap interval. The ratio "
        "falls as the correlation of the two innovations rises. The first row is that of figures "
        "1 to 3, and the others are the scorecard's readings. The paper's own series, equation "
        "(6) and the spread of nonfinancial BBB bonds, are not public."
    )
    if len(cases) == 1:
        note += " No other series has data in this build; the preset `public` downloads them."
    shown = labels.join(numbers.map(formatted, spec="z.2f"))
    return Table(
        labels.join(numbers).rename_axis(None),
        Caption(TITLES["measures"], source, note),
        shown.rename_axis(None),
    )
