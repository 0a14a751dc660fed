"""Figures 1-4, the stationary industry by age and size, and its exit thresholds and hazards."""

import numpy as np
from matplotlib.colors import LogNorm

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import GREY, legend_below, new_figure, save_figure
from firmvol.studies.li_weinberg.exhibits.shared import calibration_titles
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json

SHOWN_AGES = (0, 1, 4, 24, 140)
AGE, SIZE = "Age, quarters", "Size, units of capital"


def calibration_panels(titles, **options):
    """A figure with a titled panel for each calibration, and the panels by calibration."""
    figure, axes = new_figure(1, 2, **options)
    for panel, title in zip(axes, titles.values(), strict=True):
        panel.set_title(title)
    return figure, dict(zip(titles, axes, strict=True))


def draw_joint_distribution(sizes, titles, files):
    density = sizes.drop(columns="all")
    peak = density.max(axis=None)
    scale = LogNorm(peak / 1000, peak)
    figure, panels = calibration_panels(titles, sharey=True)
    for name, panel in panels.items():
        joint = density.loc[name]
        visible = np.ma.masked_less(joint, scale.vmin)
        ages = joint.columns.astype(int)
        mesh = panel.pcolormesh(ages, joint.index, visible, norm=scale, rasterized=True)
        panel.set(xlabel=AGE, xlim=(-2, None))
    panels["printed"].set_ylabel(SIZE)
    figure.colorbar(mesh, ax=list(panels.values()), label="% of firms per unit of capital")
    numbers = density.rename_axis(columns="age").stack().to_frame("density")
    note = "The colours are on a log scale. The lower edge is the exit threshold of each age."
    save_figure(figure, numbers, files, Caption("Joint distribution of size and age", note=note))


def draw_age_distribution(ages, titles, files):
    figure, panels = calibration_panels(titles)
    for name, panel in panels.items():
        firms = ages.firms[name]
        panel.bar(firms.index, firms, width=1.0)
        panel.set(xlabel=AGE, ylabel="% of firms")
        panel.text(
            0.98, 0.9, f"{100 - firms.sum():.0f}% are older", ha="right", transform=panel.transAxes
        )
    save_figure(figure, ages[["firms"]], files, Caption("Age distribution"))


def draw_size_distribution(sizes, calibrations, files):
    figure, panels = calibration_panels(calibration_titles(calibrations), sharey=True)
    for name, panel in panels.items():
        panel.plot(sizes["all"][name], label="All firms")
        cutoff = calibrations[name]["size_cutoff"]
        panel.axvline(cutoff, color=GREY, linestyle=":", label="Cutoff between small and large")
        panel.set(xlabel=SIZE)
    panels["printed"].set_ylabel("% of firms per unit of capital")
    legend_below(figure, panel)
    note = "Entrants produce once before they may exit, so some lie below every exit threshold."
    save_figure(figure, sizes[["all"]], files, Caption("Size distribution", note=note))


def draw_size_by_age(sizes, ages, titles, files):
    within_age = sizes[[str(age) for age in SHOWN_AGES]].copy()
    for age in SHOWN_AGES:
        share = ages.firms.xs(age, level="age") / 100
        within_age[str(age)] = within_age[str(age)].div(share, level="calibration")
    figure, panels = calibration_panels(titles, sharey=True)
    for name, panel in panels.items():
        for age, density in within_age.loc[name].items():
            panel.plot(density, label="Entrants" if age == "0" else f"Quarter {age}")
        panel.set(xlabel=SIZE)
    panels["printed"].set_ylabel("% of cohort per unit of capital")
    legend_below(figure, panel, columns=5)
    caption = Caption("Size distribution at various ages")
    save_figure(figure, within_age.add_prefix("age_"), files, caption)


def draw_selection(ages, titles, files):
    labels = {
        "threshold": "Exit threshold, expected θ",
        "hazard": "Exit, % a quarter",
        "capital": "Mean capital",
    }
    figure, axes = new_figure(1, 3, height=2.8)
    for panel, (column, label) in zip(axes, labels.items(), strict=True):
        for name, title in titles.items():
            # The last age's hazard is total where the reading drops older firms.
            panel.plot(ages[column][name].iloc[:-1], label=title)
        panel.set(xlabel=AGE, ylabel=label)
    axes[1].set_yscale("log")
    axes[1].yaxis.set_major_formatter("{x:g}")
    legend_below(figure, axes[0])
    note = "As beliefs settle, the option to wait loses value and the threshold rises."
    save_figure(figure, ages[list(labels)], files, Caption("Selection by age", note=note))


with job(snakemake):
    calibrations, output = load_json(snakemake.input.calibrations), snakemake.output
    ages, sizes = load_frame(snakemake.input.ages), load_frame(snakemake.input.sizes)
    titles = calibration_titles(calibrations)

    draw_joint_distribution(sizes, titles, output.figure_1)
    draw_age_distribution(ages, titles, output.figure_2)
    draw_size_distribution(sizes, calibrations, output.figure_3)
    draw_size_by_age(sizes, ages, titles, output.figure_4)
    draw_selection(ages, titles, output.selection)
