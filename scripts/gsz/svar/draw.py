"""Figures 1 to 3, the variance decompositions and the sensitivity table of the VAR."""

import math

from firmvol.reporting import figures
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.missing import save_missing
from firmvol.reporting.tables import save_table
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame

NAMES = {"gdp": "GDP", "gdp_deflator": "Prices", "nondurables_services": "Nondurables, services"}
SHOCKS = {"uncertainty": "Uncertainty shock", "credit_spread": "Financial shock"}
UNITS = {"Percent": "Percent", "Points": "Percentage points"}


def title(name):
    return NAMES.get(name, name.replace("_", " ").capitalize())


def figure_1(data, source):
    figure, panels = figures.new_figure(2, 1, sharex=True)
    for axes, name, unit in zip(panels, SHOCKS, UNITS.values(), strict=True):
        axes.plot(figures.years(data.index), data[name])
        axes.set(title=title(name), ylabel=unit)
        figures.shade_recessions(axes)
    panels[-1].set_xlabel("Year")
    heading = f"Uncertainty and credit spreads, {data.index[0]} to {data.index[-1]}"
    caption = Caption(heading, source, "Quarterly. NBER recessions are shaded.")
    figures.save_figure(figure, data[list(SHOCKS)], snakemake.output.figure_1, caption)


def draw_responses(part, responses, colour):
    """One panel for each variable, on one part of the figure."""
    paths = responses.groupby("response", sort=False)
    panels = part.subplots(math.ceil(len(paths) / 4), 4, squeeze=False).ravel()
    for axes, (name, path) in zip(panels, paths, strict=False):
        axes.fill_between(path["horizon"], path["lower"], path["upper"], fc=colour, alpha=0.2)
        axes.plot(path["horizon"], path["irf"], color=colour)
        figures.zero_line(axes)
        axes.set(title=title(name), xlabel="Quarters", ylabel=UNITS[path["unit"].iloc[0]])
        axes.locator_params(axis="x", nbins=4, integer=True, steps=[1, 2, 4, 10])
    for axes in panels[len(paths) :]:
        axes.remove()


def response_figure(responses, scheme, files, source):
    responses = responses[responses["scheme"] == scheme].drop(columns=["scheme", "fevd"])
    order = responses["response"].unique()
    figure, _ = figures.new_figure(height=3.9 * math.ceil(len(order) / 4))
    figure.clear()
    colours = (figures.BLUE, figures.VERMILION)
    for part, shock, colour in zip(figure.subfigures(2, 1), SHOCKS, colours, strict=True):
        part.suptitle(SHOCKS[shock], size=10, weight="bold")
        draw_responses(part, responses[responses["shock"] == shock], colour)
    note = (
        f"Responses to shocks of one standard deviation, with {snakemake.params.coverage:.0%} "
        f"residual-bootstrap bands. Causal order: {'; '.join(map(title, order))}."
    )
    caption = Caption(f"Uncertainty and financial shocks, scheme {scheme}", source, note)
    figures.save_figure(figure, responses, files, caption)


def variance_table(responses, source):
    horizon = responses["horizon"].max()
    rows = responses[responses["horizon"] == horizon - 1]
    rows = rows.assign(
        Variable=rows["response"].map(title),
        column=rows["shock"].map(SHOCKS) + ", " + rows["scheme"],
    )
    shares = 100 * rows.pivot_table("fevd", "Variable", "column", sort=False)
    note = f"Percent of the variance of forecast errors {horizon} quarters ahead, by scheme."
    caption = Caption("What uncertainty and financial shocks explain", source, note)
    save_table(shares, snakemake.output.variance, caption, digits=2)


def sensitivity_table(cases, source):
    note = (
        "Percent, under schemes I and II. The last column is the correlation of innovations "
        "to uncertainty and to the spread, given the slow variables; at zero the two agree."
    )
    heading = "The trough of investment after an uncertainty shock, by sample and lags"
    save_table(cases, snakemake.output.sensitivity, Caption(heading, source, note))


with job(snakemake):
    outcome = Outcome.load(snakemake.input.outcome)
    if outcome.reason:
        for files in dict(snakemake.output.items()).values():
            save_missing(files, Caption("The structural VAR", outcome.source), outcome.reason)
    else:
        responses, source = load_frame(snakemake.input.responses), outcome.source
        figure_1(load_frame(snakemake.input.data), source)
        response_figure(responses, "I", snakemake.output.figure_2, source)
        response_figure(responses, "II", snakemake.output.figure_3, source)
        variance_table(responses, source)
        sensitivity_table(load_frame(snakemake.input.sensitivity), source)
