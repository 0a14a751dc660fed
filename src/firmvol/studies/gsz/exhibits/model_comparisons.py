"""The responses set against linear rules (figure B-1), perfect foresight, and wait-and-see."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    BLACK,
    BLUE,
    VERMILION,
    Drawing,
    legend_below,
    new_figure,
    zero_line,
)
from firmvol.studies.gsz.exhibits.responses import (
    ECONOMIES,
    QUARTERS,
    SHOCKS,
    VARIABLES,
    draw_with_range,
)


def figure_b1(responses: pd.DataFrame) -> Drawing:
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
    return Drawing(figure, rows, caption)


def foresight_figure(responses: pd.DataFrame, transitions: pd.DataFrame) -> Drawing:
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
    return Drawing(figure, rows, caption)


def wait_and_see_figure(paths: pd.DataFrame) -> Drawing:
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
    return Drawing(figure, paths, caption)
