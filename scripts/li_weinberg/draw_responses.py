"""Figures 7-10, and our figures on what makes small and large firms differ."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    BLACK,
    SKY,
    VERMILION,
    legend_below,
    new_figure,
    save_figure,
    zero_line,
)
from firmvol.studies.li_weinberg.exhibits.shared import calibration_titles
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json

GROUPS = ["small", "large", "young", "old"]
DESIGNS = {
    "lasting": "The switch lasts",
    "appendix": "The switch lasts one quarter",
    "alternating": "The states alternate",
}
GROUPINGS = {
    "fixed": "Classes fixed beforehand",
    "no_exit": "Fixed classes, no exit by choice",
    "resorted": "Classes sorted anew each quarter",
}
DEFINITIONS = (
    "Investment is the capital chosen for next quarter. Responses compare with a path without the "
    "switch. Young firms are at most six years old."
)


def plot_lines(panel, lines):
    for label, line in lines.items():
        # Quarter -1, before the switch, anchors the lines at zero.
        panel.plot([-1, *line.index], [0, *line], label=label.capitalize(), marker=".")


def plot_split(panel, gap):
    panel.bar(gap.index, gap.learning, color=VERMILION, label="Learning")
    panel.bar(gap.index, gap.exit, bottom=gap.learning, color=SKY, label="Exit")
    panel.plot(gap.total, color=BLACK, marker=".", label="Total")


def draw_grid(panels, titles, unit, files, caption, plot=plot_lines):
    """A row of panels for each calibration. `panels` maps each column's heading to its numbers."""
    figure, axes = new_figure(len(titles), len(panels), height=5.2, sharex=True, sharey="row")
    for row, (name, title) in zip(axes, titles.items(), strict=True):
        for panel, (heading, numbers) in zip(row, panels.items(), strict=True):
            plot(panel, numbers.loc[name])
            zero_line(panel)
            panel.set_title(f"{heading}\n{title}")
            panel.locator_params(axis="x", integer=True, nbins=5)
            panel.locator_params(axis="y", nbins=5)
        row[0].set_ylabel(unit)
    for panel in axes[-1]:
        panel.set_xlabel("Quarters since the switch")
    legend_below(figure, axes[0, 0])
    save_figure(figure, pd.concat(panels, axis=1), files, caption)


def select(frame, **levels):
    return frame.xs(tuple(levels.values()), level=list(levels))


def draw_event(responses, event, in_growth, shown, titles, files):
    chosen = select(responses, design=shown["design"], event=event, grouping=shown["grouping"])
    suffix, kind = ("_growth", " growth") if in_growth else ("", "")
    panels = {
        f"{variable.capitalize()}{kind}": chosen[variable + suffix].unstack("group")[GROUPS]
        for variable in ("investment", "output")
    }
    note = f"{DESIGNS[shown['design']]}. {GROUPINGS[shown['grouping']]}. {DEFINITIONS}"
    caption = Caption(f"Response of investment and output{kind} to an economic {event}", note=note)
    draw_grid(panels, titles, "Percentage points" if in_growth else "Percent", files, caption)


def draw_alternatives(responses, level, headings, titles, files, caption):
    """Small and large firms' investment, in a column for each value of `level`."""
    investment = responses.investment.unstack("group")[["small", "large"]]
    panels = {heading: investment.xs(key, level=level) for key, heading in headings.items()}
    draw_grid(panels, titles, "Investment, percent", files, caption)


def draw_size_gap(gaps, titles, files):
    panels = {event.capitalize(): select(gaps, event=event) for event in ("downturn", "boom")}
    note = (
        "Small firms' response of investment less large firms', for fixed classes. Learning is the "
        "gap that remains if no firm exits by choice after the switch, and exit is the rest."
    )
    caption = Caption("The gap between small and large firms: learning and exit", note=note)
    draw_grid(panels, titles, "Percentage points", files, caption, plot_split)


def draw_age_profiles(ages, titles, files):
    figure, (left, right) = new_figure(1, 2)
    left.plot(ages.impact_response["printed"], label="Sees only its own output")
    left.plot(ages.informed_response["printed"], label="Sees z")
    left.set(title="Investment in the quarter of a shock", ylabel="d log k / dz")
    lift = ages.threshold_low - ages.threshold_high
    for name, title in titles.items():
        right.plot(lift[name], label=title)
    right.set(title="Exit threshold, low state less high", ylabel="Expected θ")
    for panel in (left, right):
        panel.set(xlabel="Age, quarters", ylim=(0, 1.4 * panel.get_ylim()[1]))
        panel.legend(loc="upper right")
    note = "The left panel is the closed form, for a Gaussian z with the two states' moments."
    caption = Caption("How aggregate shocks reach firms of each age", note=note)
    save_figure(figure, ages, files, caption)


with job(snakemake):
    titles = calibration_titles(load_json(snakemake.input.calibrations))
    responses, shown = load_frame(snakemake.input.responses), snakemake.params.responses
    output = snakemake.output

    draw_event(responses, "downturn", True, shown, titles, output.figure_7)
    draw_event(responses, "downturn", False, shown, titles, output.figure_8)
    draw_event(responses, "boom", True, shown, titles, output.figure_9)
    draw_event(responses, "boom", False, shown, titles, output.figure_10)
    draw_size_gap(load_frame(snakemake.input.gaps), titles, output.size_gap)
    draw_age_profiles(load_frame(snakemake.input.ages), titles, output.shocks_by_age)

    note = "Large firms that shrink join the small, whose total can then rise in a downturn."
    caption = Caption("A downturn, by how firms are classed", note=note)
    downturns = select(responses, design=shown["design"], event="downturn")
    draw_alternatives(downturns, "grouping", GROUPINGS, titles, output.groupings, caption)

    note = (
        f"The appendix simulates one quarter of the other state in every {shown['spell']}. "
        f"It may instead mean spells of {shown['spell']} quarters in each state."
    )
    caption = Caption("A downturn, by the design of the experiment", note=note)
    downturns = select(responses, event="downturn", grouping=shown["grouping"])
    draw_alternatives(downturns, "design", DESIGNS, titles, output.designs, caption)
