"""Figures 5 and 6: sales of small and large manufacturers over the cycle, and their sample."""

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    legend_below,
    new_figure,
    save_figure,
    shade_recessions,
    years,
    zero_line,
)
from firmvol.reporting.missing import save_missing
from firmvol.reporting.tables import save_table
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json, source_of

CLASSES = ("small", "large")
ADJUSTMENT = "Growth is measured from each class's mean for the season."


def draw_cycles(series, files, caption):
    figure, (top, bottom) = new_figure(2, 1, sharex=True)
    time = years(series.index)
    for name in CLASSES:
        top.plot(time, series[f"{name}_smoothed"], label=name.capitalize())
    bottom.plot(time, series.small_smoothed - series.large_smoothed, color="black")
    top.set(title="Sales growth", ylabel="Percent a quarter")
    bottom.set(title="Small less large", ylabel="Percentage points", xlabel="Year")
    for panel in (top, bottom):
        zero_line(panel)
        shade_recessions(panel)
    legend_below(figure, top)
    save_figure(figure, series, files, caption)


def draw_downturns(response, files, caption):
    panels = {
        "growth": ("Sales growth", "Percent a quarter"),
        "level": ("Sales, relative to the peak", "Percent"),
    }
    figure, axes = new_figure(1, 2)
    for panel, (column, (title, unit)) in zip(axes, panels.items(), strict=True):
        for name in CLASSES:
            panel.plot(response[column, name], label=name.capitalize(), marker=".")
        zero_line(panel)
        panel.set(title=title, ylabel=unit, xlabel="Quarters since the NBER peak")
        panel.locator_params(axis="x", integer=True)
    legend_below(figure, axes[0])
    save_figure(figure, response, files, caption)


def write_sample(sample, files, caption):
    save_table(sample.rename(columns=str.capitalize), files, caption)


with job(snakemake):
    files, output = snakemake.input, snakemake.output
    source, coverage = source_of(files.series), load_json(files.coverage)
    cycles = Caption(
        "Small and large firms' sales over business cycles",
        source,
        f"{ADJUSTMENT} It is smoothed by local linear fits. NBER recessions are shaded.",
    )
    downturns = Caption(
        "Response of small and large manufacturers to economic downturns",
        source,
        f"{ADJUSTMENT} The mean is over the peaks of {', '.join(coverage['peaks'])}.",
    )
    sample = Caption("The sample of figures 5 and 6", source)

    for show, numbers, exhibit, caption in (
        (draw_cycles, load_frame(files.series), output.figure_5, cycles),
        (draw_downturns, load_frame(files.response), output.figure_6, downturns),
        (write_sample, load_frame(files.sample), output.sample, sample),
    ):
        if numbers.empty:
            save_missing(exhibit, caption, coverage["shortfall"])
        else:
            show(numbers, exhibit, caption)
