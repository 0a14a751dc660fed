"""Figures 6 to 8: both economies' responses to each of the three shocks."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import legend_below, new_figure, save_figure, zero_line
from firmvol.studies.gsz.exhibits.responses import ECONOMIES, QUARTERS, VARIABLES, draw_with_range
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame

SHOCKS = {
    "technology": ("figure_6", "aggregate technology"),
    "uncertainty": ("figure_7", "idiosyncratic volatility"),
    "liquidity": ("figure_8", "the resale price of capital"),
}


def response_figure(responses, shock):
    name, shocked = SHOCKS[shock]
    figure, axes = new_figure(2, 4, sharex=True)
    rows = responses[responses["shock"] == shock].drop(columns=["shock", "linear"])
    for panel, (variable, title) in zip(axes.flat, VARIABLES.items(), strict=True):
        for economy, style in ECONOMIES.items():
            if economy == "frictions" or variable not in ("debt", "spread"):
                drawn = rows[(rows["economy"] == economy) & (rows["variable"] == variable)]
                draw_with_range(panel, drawn, **style)
        panel.set_title(title)
        zero_line(panel)
    for panel in axes[-1]:
        panel.set_xlabel(QUARTERS)
    legend_below(figure, axes[0, 0])
    change = 100 * snakemake.params.impulses[shock]
    title = f"Responses to a {'rise' if change > 0 else 'fall'} of {abs(change):g}% in {shocked}"
    note = (
        f"Eq. B-8, averaged over {snakemake.params.starts} states drawn from a simulation; bands "
        "span the lowest and highest response among them. Capital and debt are at the end of the "
        "quarter, and rates are annualised."
    )
    save_figure(figure, rows, snakemake.output[name], Caption(title, note=note))


with job(snakemake):
    responses = pd.concat(map(load_frame, snakemake.input.responses), ignore_index=True)
    for shock in SHOCKS:
        response_figure(responses, shock)
