"""Figures 4 and A1."""

import pandas as pd

from firmvol.measures.frequency import averaged
from firmvol.provenance import weakest
from firmvol.reporting import figures
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.missing import save_missing
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_macro, source_of


def figure_4(numbers):
    quarters = pd.PeriodIndex(numbers["quarter"], freq="Q")
    spread = averaged(load_macro(snakemake.input, "credit_spread")["credit_spread"], "Q")
    numbers["credit_spread"] = spread.reindex(quarters).to_numpy()
    figure, (top, bottom) = figures.new_figure(2, 1, sharex=True)
    top.plot(figures.years(quarters), numbers["uncertainty"])
    bottom.plot(figures.years(quarters), numbers["credit_spread"])
    top.set(title="Uncertainty", ylabel="Percent a year")
    bottom.set(title="Credit spread", ylabel="Percentage points", xlabel="Year")
    for axes in (top, bottom):
        figures.shade_recessions(axes)
    return figure


def figure_a1(numbers):
    years = figures.years(pd.PeriodIndex(numbers["month"], freq="M"))
    figure, axes = figures.new_figure()
    band = numbers["lower_quartile"], numbers["upper_quartile"]
    axes.fill_between(years, *band, fc=figures.SKY, alpha=0.5, label="Interquartile range")
    axes.plot(years, numbers["median"], color=figures.BLUE, linewidth=1.1, label="Median")
    axes.set(xlabel="Year", ylabel="Percentage points", ylim=(0, None))
    figures.shade_recessions(axes)
    figures.legend_below(figure, axes)
    return figure


def save(name, draw, outcome, caption):
    if (numbers := outcome.tables.get(name)) is None:
        save_missing(snakemake.output[name], caption, outcome.reason)
    else:
        figures.save_figure(draw(numbers), numbers, snakemake.output[name], caption)


with job(snakemake):
    shocks, spreads = map(Outcome.load, (snakemake.input.profit_shocks, snakemake.input.spreads))
    caption = Caption(
        "Uncertainty from shocks to the profit function",
        weakest(shocks.source, source_of(snakemake.input.credit_spread)),
        "Seasonally adjusted by STL in place of X11. NBER recessions are shaded.",
    )
    save("figure_4", figure_4, shocks, caption)
    note = "Monthly, across bonds. NBER recessions are shaded."
    save("figure_a1", figure_a1, spreads, Caption("Credit spreads", spreads.source, note))
