"""Figures 6-13: firms' volatility, moments and estimates, year by year."""

import math

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    BLUE,
    GREEN,
    VERMILION,
    new_figure,
    save_figure,
    shade_recessions,
    whole_number_ticks,
)
from firmvol.reporting.gourio.labels import MOMENT_NAMES, SYMBOLS
from firmvol.reporting.missing import save_missing
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome

TITLES = MOMENT_NAMES | {
    "growth_profit": "Covariance of π/K and later growth",
    "sales_growth": "Sales growth",
    "investment_rate": "I/K",
    "profit_rate": "π/K",
}
SPREADS = ["investment", "profit", "investment_profit"]
PERSISTENCE = ["profit_1", "investment_1", "growth_profit"]
LONGER_LAGS = ["profit_2", "profit_3", "investment_2", "investment_3"]

VOLATILITY_FIGURES = {
    "figure_6": "Median volatility of firms in the unbalanced panel",
    "figure_7": "Median volatility of all firms",
}
MOMENT_FIGURES = {
    "figure_8": ("Cross-sectional moments by year", SPREADS + PERSISTENCE),
    "figure_9": ("Longer autocorrelations by year", LONGER_LAGS),
}
CYCLE_FIGURES = {
    "figure_10": ("Dispersion and the business cycle", SPREADS),
    "figure_11": ("Persistence and the business cycle", PERSISTENCE),
}
ESTIMATE_FIGURES = {
    "figure_12": ("Estimates by year, with permanent shocks", "A"),
    "figure_13": ("Estimates by year, with AR(1) shocks", "B"),
}
MID_YEAR = 0.5
DATING = "A moment is dated by its earlier year. Growth is K's average over the next three years."


def panels_by_year(series, titles, columns):
    """A figure with a panel for each column of `series`, and those panels."""
    figure, grid = new_figure(math.ceil(series.shape[1] / columns), columns, squeeze=False)
    panels = dict(zip(series, grid.flat, strict=False))
    for name, panel in panels.items():
        panel.plot(series.index + MID_YEAR, series[name])
        panel.set_title(titles[name])
        shade_recessions(panel)
        whole_number_ticks(panel, nbins=2 + 10 // columns)
    for unused in grid.flat[len(panels) :]:
        unused.remove()
    for panel in list(panels.values())[-columns:]:
        panel.set_xlabel("Year")
    return figure, panels


def draw_volatility(tables, name, caption):
    medians = tables[name].set_index("year")
    figure, panels = panels_by_year(medians, TITLES, columns=medians.shape[1])
    panels[medians.columns[0]].set_ylabel("Standard deviation")
    save_figure(figure, medians, snakemake.output[name], caption)


def draw_moments(moments, files, caption):
    figure, _ = panels_by_year(moments, TITLES, columns=moments.shape[1] // 2)
    save_figure(figure, moments, files, caption)


def draw_with_gdp(moments, gdp, files, caption):
    titles = {
        name: f"{TITLES[name]} (correlation with GDP {series.corr(gdp):.2f})".replace("-", "−")
        for name, series in moments.items()
    }
    figure, panels = panels_by_year(moments, titles, columns=1)
    for panel in panels.values():
        panel.set_ylabel("Moment", color=BLUE)
        right = panel.twinx()
        right.plot(gdp.index + MID_YEAR, 100 * gdp, color=GREEN, linestyle="--")
        right.set_ylabel("GDP, percent from trend", color=GREEN)
        right.grid(visible=False)
    save_figure(figure, moments.join(gdp), files, caption)


def draw_estimates(rows, files, caption):
    estimates = rows.pivot(index="year", columns="parameter", values="estimate")
    estimates = estimates[pd.unique(rows.parameter)]
    titles = {name: f"$σ_{{{name[6:]}}}$" if "_" in name else SYMBOLS[name] for name in estimates}
    figure, panels = panels_by_year(estimates, titles, columns=math.ceil(estimates.shape[1] / 2))
    panels["eta"].set_yscale("log" if estimates.eta.max() > 20 * estimates.eta.min() else "linear")
    for name, path in rows.groupby("parameter"):
        panel, margin = panels[name], 1.96 * path.std_error
        limits = panel.get_ylim()
        band = path.estimate - margin, path.estimate + margin
        panel.fill_between(path.year + MID_YEAR, *band, alpha=0.2)
        stuck = path[path.on_bound]
        panel.plot(stuck.year + MID_YEAR, stuck.estimate, "x", color=VERMILION, markersize=4)
        panel.set_ylim(limits)
    save_figure(figure, rows, files, caption)


with job(snakemake):
    output = snakemake.output
    yearly, volatility, cycles = (
        Outcome.load(snakemake.input[name]) for name in ("yearly", "volatility", "cycles")
    )
    for name, title in VOLATILITY_FIGURES.items():
        years = 2 * snakemake.params.half_window + 1
        note = f"Each firm's volatility is over a full centred window of {years} years."
        caption = Caption(title, volatility.source, note)
        if name in volatility.tables:
            draw_volatility(volatility.tables, name, caption)
        else:
            save_missing(output[name], caption, volatility.reason)

    for name, (title, columns) in (MOMENT_FIGURES | CYCLE_FIGURES).items():
        outcome = cycles if name in CYCLE_FIGURES else yearly
        caption = Caption(title, outcome.source, DATING)
        if not outcome.tables:
            save_missing(output[name], caption, outcome.reason)
            continue
        moments = yearly.tables["moments"].set_index("year")[columns]
        if name in CYCLE_FIGURES:
            draw_with_gdp(
                moments, cycles.tables["gdp"].set_index("year").gdp, output[name], caption
            )
        else:
            draw_moments(moments, output[name], caption)

    for name, (title, variant) in ESTIMATE_FIGURES.items():
        note = "Bands are 95% intervals, cut at the frame. A cross marks an estimate on a bound."
        caption = Caption(title, yearly.source, note)
        if (rows := yearly.tables.get("estimates")) is None:
            save_missing(output[name], caption, yearly.reason)
        else:
            draw_estimates(rows[rows.variant == variant], output[name], caption)
