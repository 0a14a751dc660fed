"""Figures 6-11: firms' volatility and moments, year by year."""

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import BLUE, GREEN, MID_YEAR, save_figure
from firmvol.reporting.missing import save_missing
from firmvol.studies.gourio.exhibits.labels import MOMENT_NAMES
from firmvol.studies.gourio.exhibits.panels import panels_by_year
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
DATING = "A moment is dated by its earlier year. Growth is K's average over the next three years."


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
