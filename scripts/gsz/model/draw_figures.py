"""Figures 5 to 8 and B-1, the perfect-foresight check, and wait-and-see against credit."""

import pandas as pd
from matplotlib.colors import Normalize

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    BLACK,
    BLUE,
    VERMILION,
    legend_below,
    new_figure,
    save_figure,
    zero_line,
)
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame

VARIABLES = {
    "output": "Output, %",
    "consumption": "Consumption, %",
    "investment": "Investment, %",
    "hours": "Hours worked, %",
    "capital": "Capital, %",
    "debt": "Debt, %",
    "risk_free_rate": "Risk-free rate, points",
    "spread": "Credit spread, points",
}
ECONOMIES = {
    "frictions": {"label": "With financial frictions", "color": BLUE, "linestyle": "-"},
    "frictionless": {"label": "Without frictions", "color": VERMILION, "linestyle": "--"},
}
SHOCKS = {
    "technology": ("figure_6", "aggregate technology"),
    "uncertainty": ("figure_7", "idiosyncratic volatility"),
    "liquidity": ("figure_8", "the resale price of capital"),
}
QUARTERS = "Quarters after the shock"


def policy_map(panel, rows, scale):
    """k' over (k, x), with the borders of inaction and the limit of liability."""
    surface = rows.pivot(index="liquid_assets", columns="capital")
    choice = surface["next_capital"].astype(float)
    place = choice.columns, choice.index
    mesh = panel.pcolormesh(*place, choice, norm=scale, shading="nearest", rasterized=True)
    borders = {"levels": [-0.5, 0.5], "colors": "white", "linestyles": "-", "linewidths": 1.2}
    panel.contour(*place, surface["action"].astype(int), **borders)
    floor = rows[rows["feasible"]].groupby("liquid_assets")["capital"].min().loc[:0]
    panel.plot(floor, floor.index, ":", color=BLACK)
    for action, label in {1: "Buys", 0: "Waits", -1: "Sells"}.items():
        richest = choice.columns[surface["action"].iloc[-1] == action]
        if len(richest):
            spot = (richest.min() + richest.max()) / 2, choice.index[-6]
            box = {"facecolor": "white", "linewidth": 0, "pad": 1.5}
            panel.text(*spot, label, ha="center", size=8, bbox=box)
    return mesh


def figure_5(policy):
    figure, axes = new_figure(2, 2, height=5.6, sharex=True, sharey="row")
    titles = {"a": "(a) Costly reversibility only", "b": "(b) With a fixed cost of adjustment"}
    scale = Normalize(0, policy["next_capital"].max())
    for (top, bottom), (name, rows) in zip(axes.T, policy.groupby("panel"), strict=True):
        mesh = policy_map(top, rows, scale)
        top.set_title(titles[name])
        for liquid in rows["liquid_assets"].agg(["max", "min"]):
            firms = rows[rows["liquid_assets"] == liquid]
            label = f"x = {liquid:.1f}".replace("-", "−")
            bottom.plot(firms["capital"], firms["next_capital"], label=label)
        bottom.set_xlabel("Capital k")
        bottom.legend(loc="lower right")
    figure.colorbar(mesh, ax=axes[0], label="Next quarter's capital k'", pad=0.02)
    axes[0, 0].set_ylabel("Net liquid assets x")
    axes[1, 0].set_ylabel("Next quarter's capital k'")
    note = (
        "The likeliest choice of a firm with productivity just above the mean, in the steady state "
        f"with a resale price of {snakemake.params.resale_price:g}. As in the paper, x extends "
        "below what limited liability allows, which is the dotted line."
    )
    caption = Caption("(S, s) investment policy functions", note=note)
    save_figure(figure, policy, snakemake.output.figure_5, caption)


def draw_with_range(panel, rows, **style):
    panel.plot(rows["quarter"], rows["response"], **style)
    band = {"color": style["color"], "alpha": 0.17, "linewidth": 0}
    panel.fill_between(rows["quarter"], rows["low"], rows["high"], **band)
    panel.locator_params(nbins=4)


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


def figure_b1(responses):
    figure, axes = new_figure(1, 3, height=2.9)
    rows = responses.query("economy == 'frictions' and variable == 'investment'")
    for panel, shock in zip(axes, SHOCKS, strict=True):
        drawn = rows[rows["shock"] == shock]
        draw_with_range(panel, drawn, color=BLUE, linestyle="-", label="Nonlinear, with its range")
        panel.plot(drawn["quarter"], drawn["linear"], "-.", color=VERMILION, label="Linear rules")
        panel.set(title=f"{shock.capitalize()} shock", xlabel=QUARTERS)
        zero_line(panel)
    axes[0].set_ylabel("Investment, %")
    legend_below(figure, axes[0])
    note = "With financial frictions. The linear response iterates the rules of Table B2."
    caption = Caption("Linear and nonlinear responses of investment", note=note)
    save_figure(figure, rows, snakemake.output.figure_b1, caption)


def foresight_figure(responses, transitions):
    foresight = transitions.rename_axis(columns="variable").stack().rename("perfect_foresight")
    rows = responses.drop(columns="linear").merge(foresight.reset_index())
    figure, axes = new_figure(3, 4, height=6, sharex=True)
    for panels, shock in zip(axes, SHOCKS, strict=True):
        for panel, variable in zip(panels, ["output", "investment", "debt", "spread"], strict=True):
            drawn = rows.query(
                "economy == 'frictions' and shock == @shock and variable == @variable"
            )
            draw_with_range(panel, drawn, color=BLUE, linestyle="-", label="Krusell-Smith")
            style = {"color": BLACK, "linestyle": ":", "label": "Perfect foresight"}
            panel.plot(drawn["quarter"], drawn["perfect_foresight"], **style)
            panel.set_title(VARIABLES[variable])
            zero_line(panel)
        panels[0].set_ylabel(f"{shock.capitalize()} shock")
    for panel in axes[-1]:
        panel.set_xlabel(QUARTERS)
    legend_below(figure, axes[0, 0])
    note = (
        "With financial frictions. Perfect foresight starts from the steady state and uses no "
        "forecasting rule. It has no aggregate risk, so firms keep no margin against default. "
        "The CSV holds all eight variables for both economies."
    )
    caption = Caption("Two solution methods for the responses of figures 6 to 8", note=note)
    save_figure(figure, rows, snakemake.output.foresight, caption)


def wait_and_see_figure(paths):
    sizes = paths.index.unique("z_nodes")
    figure, axes = new_figure(len(sizes), 2, squeeze=False, sharex=True, sharey=True)
    titles = {"nodes": "σ moves the nodes (eq. B-5)", "probabilities": "σ moves the probabilities"}
    shown = paths.query("quarter <= 24")
    for (size, moves, economy), rows in shown.groupby(level=[0, 1, 2]):
        panel = axes[sizes.get_loc(size), list(titles).index(moves)]
        panel.plot(rows.index.get_level_values("quarter"), rows["investment"], **ECONOMIES[economy])
        panel.set_title(f"{titles[moves]}, {size} states")
    for panel in axes[-1]:
        panel.set_xlabel(QUARTERS)
    for panel in axes[:, 0]:
        panel.set_ylabel("Investment, %")
    legend_below(figure, axes[0, 0])
    note = (
        "Perfect-foresight responses to the shock of figure 7. Both versions keep the conditional "
        "mean of productivity. Only the second changes what firms expect to learn by waiting."
    )
    caption = Caption("Wait-and-see against credit: uncertainty modelled in two ways", note=note)
    save_figure(figure, paths, snakemake.output.wait_and_see, caption)


with job(snakemake):
    responses = pd.concat(map(load_frame, snakemake.input.responses), ignore_index=True)
    figure_5(load_frame(snakemake.input.policy))
    for shock in SHOCKS:
        response_figure(responses, shock)
    figure_b1(responses)
    foresight_figure(responses, load_frame(snakemake.input.transitions))
    wait_and_see_figure(load_frame(snakemake.input.wait_and_see))
