"""Figures 12 and 13: the estimates of each year's cross-section."""

import math

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import MID_YEAR, VERMILION, save_figure
from firmvol.reporting.missing import save_missing
from firmvol.studies.gourio.exhibits.labels import SYMBOLS
from firmvol.studies.gourio.exhibits.panels import panels_by_year
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome

ESTIMATE_FIGURES = {
    "figure_12": ("Estimates by year, with permanent shocks", "A"),
    "figure_13": ("Estimates by year, with AR(1) shocks", "B"),
}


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
    yearly, output = Outcome.load(snakemake.input.yearly), snakemake.output
    for name, (title, variant) in ESTIMATE_FIGURES.items():
        note = "Bands are 95% intervals, cut at the frame. A cross marks an estimate on a bound."
        caption = Caption(title, yearly.source, note)
        if (rows := yearly.tables.get("estimates")) is None:
            save_missing(output[name], caption, yearly.reason)
        else:
            draw_estimates(rows[rows.variant == variant], output[name], caption)
