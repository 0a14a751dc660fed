"""Figures 9 and 10, the transition at a fixed rate, and the slope of r on sigma against psi."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from firmvol.reporting.exhibits import Caption, Exhibit
from firmvol.reporting.figures import (
    GREY,
    Drawing,
    legend_below,
    new_figure,
    whole_number_ticks,
    zero_line,
)
from firmvol.reporting.missing import Missing

PANELS = {
    "investment": ("Investment", "Percent"),
    "consumption": ("Consumption", "Percent"),
    "capital": ("Capital", "Percent"),
    "rate": ("Interest rate", "Percentage points"),
}
ABOUT_PATHS = (
    "Changes from the old steady state after an unexpected, permanent rise in σ at year 0."
)
YEARLY = (
    f"{ABOUT_PATHS} Each step is a year's mean: the first instant's fall in the interest rate "
    "grows without limit as the solver's time step shrinks."
)
CAPTIONS = {
    "figure_9": Caption("The transition after a rise in volatility", note=YEARLY),
    "figure_10": Caption("The transition and the elasticity of substitution", note=YEARLY),
    "fixed_rate": Caption(
        "The transition at a fixed interest rate, and in equilibrium",
        note=f"{ABOUT_PATHS} Each step is one of the solver's. At a fixed rate, consumption is "
        "whatever is not invested.",
    ),
    "identifying_psi": Caption(
        "What the response of the interest rate says about ψ",
        note="Means over the first year. Firms' demand for capital is so sensitive to the rate "
        "that nearly the same fall in r restores it, whatever households' elasticity.",
    ),
}


def short_run_figures(
    changes: pd.DataFrame, first_year: pd.DataFrame, settings: Mapping[str, Any], reason: str = ""
) -> dict[str, Exhibit]:
    """From the tables of a `ShortRun`, and the `settings` under liu.transition."""
    if reason:
        return {name: Missing(caption, reason) for name, caption in CAPTIONS.items()}
    psi, dt = settings["psi"], settings["grid"]["dt"]
    yearly = yearly_means(changes, dt)
    return {
        "figure_9": paths(yearly.loc[[psi["low"]]], 15, CAPTIONS["figure_9"]),
        "figure_10": paths(yearly.loc[sorted(set(psi.values()))], 15, CAPTIONS["figure_10"]),
        "fixed_rate": paths(changes.loc[[psi["low"], 0.0]], 4, CAPTIONS["fixed_rate"]),
        "identifying_psi": identifying_psi(first_year.loc[dt].drop(0.0), settings["target_slope"]),
    }


def yearly_means(changes: pd.DataFrame, dt: float) -> pd.DataFrame:
    """Means by psi and year of paths whose steps last `dt`, and may straddle a year's end."""
    means = {}
    for psi, path in changes.groupby("psi"):
        starts = path.index.get_level_values("year").to_numpy()
        years = np.arange(int(starts[-1]))[:, None]
        overlap = np.minimum(starts + dt, years + 1) - np.maximum(starts, years)
        means[psi] = pd.DataFrame(overlap.clip(min=0) @ path.to_numpy(), columns=path.columns)
    return pd.concat(means, names=["psi", "year"])


def paths(changes: pd.DataFrame, years: int, caption: Caption) -> Drawing:
    """The first `years`, after a stretch of the old steady state."""
    shown = changes.query(f"year <= {years}")
    figure, panels = new_figure(2, 2, height=5, sharex=True)
    for axes, (name, (title, unit)) in zip(panels.flat, PANELS.items(), strict=True):
        for psi in shown.index.unique("psi"):
            path, label = shown.loc[psi, name], f"ψ = {psi:g}" if psi else "Fixed interest rate"
            axes.step([-years / 8, *path.index], [0, *path], where="post", label=label)
        axes.set(title=title, ylabel=unit)
        zero_line(axes)
    for axes in panels[1]:
        axes.set_xlabel("Years")
        whole_number_ticks(axes)
    legend_below(figure, panels[0, 0])
    return Drawing(figure, shown, caption)


def identifying_psi(effects: pd.DataFrame, target: float) -> Drawing:
    figure, (left, right) = new_figure(1, 2, height=3.4)
    left.plot(effects["slope"], "o-", label="Model, per unit of σ")
    left.plot(effects["slope_on_tfp"], "s--", label="Model, per unit of the shock to log TFP")
    left.axhline(target, color=GREY, linestyle=":", label="Target")
    zero_line(left)
    left.set(title="(a) Slope of Δr on Δσ", ylabel="Slope")
    right.plot(effects["undone"], "o-")
    right.set(title="(b) Fall in investment that equilibrium undoes", ylabel="Percent")
    right.set_ylim(0, 1.1 * effects["undone"].max())
    for axes in (left, right):
        axes.set(xscale="log", xlabel="ψ, the inverse elasticity of substitution")
        axes.set_xticks(effects.index, [f"{psi:g}" for psi in effects.index])
        axes.minorticks_off()
    legend_below(figure, left)
    return Drawing(figure, effects, CAPTIONS["identifying_psi"])
