"""Figures 9 and 10, the transition at a fixed rate, and the slope of r on sigma against psi."""

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import GREY, legend_below, new_figure, save_figure, zero_line
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame

PANELS = {
    "investment": ("Investment", "Percent"),
    "consumption": ("Consumption", "Percent"),
    "capital": ("Capital", "Percent"),
    "rate": ("Interest rate", "Percentage points"),
}
ABOUT_PATHS = (
    "Changes from the old steady state after an unexpected, permanent rise in σ at year 0. The "
    "first step's values grow as the time step shrinks; the table first_year has yearly means."
)


def draw_paths(paths, psis, files, caption, years=15):
    shown = paths.loc[psis].query(f"year <= {years}")
    figure, panels = new_figure(2, 2, height=5, sharex=True)
    for axes, (name, (title, unit)) in zip(panels.flat, PANELS.items(), strict=True):
        for psi in psis:
            axes.plot(shown.loc[psi, name], label=f"ψ = {psi:g}" if psi else "Fixed interest rate")
        axes.set(title=title, ylabel=unit)
        zero_line(axes)
    for axes in panels[1]:
        axes.set_xlabel("Years")
    legend_below(figure, panels[0, 0])
    save_figure(figure, shown, files, caption)


def identifying_psi(effects, target):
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
    note = (
        "Means over the first year. Firms' demand for capital is so sensitive to the rate that "
        "nearly the same fall in r restores it, whatever households' elasticity."
    )
    caption = Caption("What the response of the interest rate says about ψ", note=note)
    save_figure(figure, effects, snakemake.output.identifying_psi, caption)


with job(snakemake):
    settings, paths = snakemake.params.settings, load_frame(snakemake.input.paths)
    psi = settings["psi"]
    caption = Caption("The transition after a rise in volatility", note=ABOUT_PATHS)
    draw_paths(paths, [psi["low"]], snakemake.output.figure_9, caption)
    note = f"{ABOUT_PATHS} At a fixed rate, consumption is whatever is not invested."
    caption = Caption("The transition at a fixed interest rate, and in equilibrium", note=note)
    draw_paths(paths, [psi["low"], 0.0], snakemake.output.fixed_rate, caption, years=4)
    caption = Caption("The transition and the elasticity of substitution", note=ABOUT_PATHS)
    draw_paths(paths, sorted(set(psi.values())), snakemake.output.figure_10, caption)

    effects = load_frame(snakemake.input.first_year).loc[settings["grid"]["dt"]].drop(0.0)
    identifying_psi(effects, settings["target_slope"])
