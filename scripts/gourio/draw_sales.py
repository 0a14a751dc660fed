"""Figures 1-4: how far sales wander in the data and in an AR(1) industry model."""

from firmvol.provenance import MODEL
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    MID_YEAR,
    new_figure,
    save_figure,
    shade_recessions,
    whole_number_ticks,
    zero_line,
)
from firmvol.reporting.findings import Findings
from firmvol.reporting.missing import save_missing
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome


def draw_paths(paths, files, caption, offset=0.0):
    paths = paths.set_index("year")
    figure, axes = new_figure(2, 2, sharex=True, sharey=True)
    for panel, (name, path) in zip(axes.flat, paths.items(), strict=True):
        panel.plot(path.index + offset, path)
        zero_line(panel)
        # A model's years count from zero, and no recession falls among them.
        shade_recessions(panel)
        panel.set(title=name, xlabel="Year", ylabel="Change in log sales")
        whole_number_ticks(panel)
        panel.label_outer()
    save_figure(figure, paths, files, caption)


def draw_correlations(curves, files, caption):
    curves = curves.set_index("lag")
    figure, axes = new_figure(1, curves.shape[1], squeeze=False)
    for panel, (name, curve) in zip(axes.flat, curves.items(), strict=True):
        panel.plot(curve, marker=".")
        panel.set(title=name, xlabel="Years apart", ylabel="Correlation of log sales")
        whole_number_ticks(panel)
    save_figure(figure, curves, files, caption)


def early_share(curve):
    """The share of the whole fall, from 1, that comes in the first half of the lags."""
    return (1 - curve.iloc[len(curve) // 2 - 1]) / (1 - curve.iloc[-1])


with job(snakemake):
    output = snakemake.output
    data, model = Outcome.load(snakemake.input.sales), Outcome.load(snakemake.input.industry)
    found = Findings()
    note = "Drawn at random from the balanced panel. Sales are relative to the year's mean firm."
    figure_1 = Caption("Sales of four firms", data.source, note)
    title = "Correlation of log sales across years"
    if data.reason:
        save_missing(output.figure_1, figure_1, data.reason)
        save_missing(output.figure_3, Caption(title, data.source), data.reason)
        found.add_absent("gourio.figure_3", data.source, data.reason)
    else:
        draw_paths(data.tables["paths"], output.figure_1, figure_1, MID_YEAR)
        note = (
            "{firms:,.0f} firms of the balanced panel, without year means; {dropped:,.0f} more "
            "lack positive sales in some year."
        ).format(**data.tables["size"].iloc[0])
        curves = data.tables["correlations"]
        draw_correlations(curves, output.figure_3, Caption(title, data.source, note))
        found.add(
            "gourio.figure_3.early_share", early_share(curves["Balanced panel"]), source=data.source
        )

    note = "The linear model with AR(1) shocks alone, at the settings of gourio.industry."
    figure_2 = Caption("Sales of four firms in an industry model", MODEL, note)
    draw_paths(model.tables["paths"], output.figure_2, figure_2)
    fixed = data.reason or "Fixed differences are set to match the data's spread of log sales."
    curves = model.tables["correlations"]
    figure_4 = Caption(f"{title} in an industry model", model.source, f"{note} {fixed}")
    draw_correlations(curves, output.figure_4, figure_4)
    identical = curves.set_index("lag")["Identical firms"]
    found.add("gourio.figure_4.early_share", early_share(identical))
    found.add("gourio.figure_4.fifteen_years", identical[15])
    found.save(output.findings)
