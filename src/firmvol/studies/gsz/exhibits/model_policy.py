"""Figure 5: the (S, s) investment policies."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import Normalize

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import BLACK, Drawing, new_figure


def policy_map(panel: Axes, rows: pd.DataFrame, scale: Normalize) -> QuadMesh:
    """k' over (k, x), with the borders of inaction and the limit of liability."""
    surface = rows.pivot(index="liquid_assets", columns="capital")
    choice = surface["next_capital"].astype(float)
    place = choice.columns, choice.index
    mesh = panel.pcolormesh(*place, choice, norm=scale, shading="nearest", rasterized=True)
    borders: dict[str, Any] = {
        "levels": [-0.5, 0.5],
        "colors": "white",
        "linestyles": "-",
        "linewidths": 1.2,
    }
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


def figure_5(policy: pd.DataFrame, resale_price: float) -> Drawing:
    figure, axes = new_figure(2, 2, height=5.6, sharex=True, sharey="row")
    titles = {"a": "(a) Costly reversibility only", "b": "(b) With a fixed cost of adjustment"}
    scale = Normalize(0, policy["next_capital"].max())
    for (top, bottom), (name, rows) in zip(axes.T, policy.groupby("panel"), strict=True):
        mesh = policy_map(top, rows, scale)
        top.set_title(titles[str(name)])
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
        f"with a resale price of {resale_price:g}. As in the paper, x extends "
        "below what limited liability allows, which is the dotted line."
    )
    caption = Caption("(S, s) investment policy functions", note=note)
    return Drawing(figure, policy, caption)
