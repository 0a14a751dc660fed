"""Our values against the published ones, for every number that is evidence either way."""

from pathlib import Path

import pandas as pd
import yaml

from firmvol.provenance import KINDS, Source
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import GREEN, GREY, SKY, VERMILION, new_figure, save_figure
from firmvol.workflow.job import job

MARKERS = {"reproduced": (GREEN, "o"), "close": (SKY, "s"), "differs": (VERMILION, "x")}
LINEAR_WITHIN = 0.01


def draw_paper(axes, rows):
    reach = 3 * rows[["published", "value"]].abs().max().max()
    low = -reach if rows[["published", "value"]].min().min() < 0 else -LINEAR_WITHIN / 2
    axes.plot([low, reach], [low, reach], color=GREY, linewidth=0.7)
    for verdict, (colour, marker) in MARKERS.items():
        scored = rows[rows["verdict"] == verdict]
        axes.scatter(
            scored["published"], scored["value"], 14, colour, marker=marker, lw=0.9, label=verdict
        )
    choices = (-100, -1, 0, 1, 100) if low == -reach else (0, 0.01, 0.1, 1, 10, 100)
    ticks = [tick for tick in choices if low <= tick <= reach]
    axes.set_xscale("symlog", linthresh=LINEAR_WITHIN)
    axes.set_yscale("symlog", linthresh=LINEAR_WITHIN)
    axes.set_xticks(ticks, map(str, ticks))
    axes.set_yticks(ticks, map(str, ticks))
    axes.minorticks_off()
    axes.set(xlim=(low, reach), ylim=(low, reach), xlabel="Published", ylabel="Ours")


with job(snakemake):
    papers = yaml.safe_load(Path(snakemake.input.papers).read_bytes())
    rows = pd.read_csv(snakemake.input.scorecard)
    rows["published"] = pd.to_numeric(rows["published"], errors="coerce")
    rows = rows[rows["verdict"].isin(MARKERS) & (rows["value"].abs() < float("inf"))]
    rows = rows.dropna(subset="published")

    drawn = [paper for paper in papers if paper in set(rows["paper"])]
    n_rows = len(drawn) // 3 + 1
    figure, panels = new_figure(n_rows, 3, height=2.6 * n_rows)
    for axes, paper in zip(panels.flat, drawn, strict=False):
        draw_paper(axes, rows[rows["paper"] == paper])
        axes.set_title(papers[paper]["short"])
    for axes in panels.flat[len(drawn) :]:
        axes.set_axis_off()
    panels.flat[len(drawn)].legend(*panels.flat[0].get_legend_handles_labels(), loc="center")

    kind = max(rows["data"], key=KINDS.index, default="model")
    caption = Caption(
        "Our values against the published ones",
        Source(kind, "in part; the scorecard names each result's data, and many need none"),
        "Each point is one published number, in its own units, on a scale that is logarithmic "
        f"beyond ±{LINEAR_WITHIN}. Signs, ranges, calibrated numbers and results on simulated data "
        "are left out.",
    )
    numbers = rows[["id", "paper", "published", "value", "data", "verdict"]]
    save_figure(figure, numbers, snakemake.output.ours_against_published, caption)
