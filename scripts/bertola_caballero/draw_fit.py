"""Figure 3, and the tables of the fit and of dynamic OLS."""

from firmvol.reporting import figures
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.tables import save_table
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, source_of

TITLES = {
    "sd": "S.d.",
    "sd_ratio": "Over actual s.d.",
    "autocorrelation": "Autocorrelation",
    "r_squared": "R²",
    "matched": "Matches the s.d.",
}


def figure_3(paths, source):
    figure, axes = figures.new_figure()
    years = figures.years(paths.index)
    axes.plot(years, paths["desired"], "+-", color=figures.ORANGE, lw=0.8, label="Desired")
    axes.plot(years, paths["actual"], "-", color=figures.BLACK, label="Actual")
    axes.plot(years, paths["fitted"], "--", color=figures.BLUE, label="Fitted")
    axes.set(xlabel="Year", ylabel="Investment over capital, per year")
    figures.shade_recessions(axes)
    figures.legend_below(figure, axes)
    gap = (paths["fitted"] - paths["fitted_by_appendix_b"]).abs().dropna()
    note = "Desired investment is (25); fitted is (18). Recessions are shaded."
    if len(gap):
        note += f" Over the first {len(gap)} years, appendix B's method is within {gap.max():.0e}."
    title = f"Desired, actual and fitted investment, {paths.index[0]} to {paths.index[-1]}"
    figures.save_figure(figure, paths, snakemake.output.figure_3, Caption(title, source, note))


with job(snakemake):
    source = source_of(snakemake.input.fitted)
    figure_3(load_frame(snakemake.input.fitted), source)
    save_table(
        load_frame(snakemake.input.by_sigma).rename(columns=TITLES).rename_axis("σ_I"),
        snakemake.output.by_sigma,
        Caption(
            "Fitted investment by the size of idiosyncratic shocks (footnote 9)",
            source,
            "R² is the squared correlation with actual investment.",
        ),
    )
    save_table(
        load_frame(snakemake.input.by_reading).rename(columns=TITLES).rename_axis("Reading"),
        snakemake.output.by_reading,
        Caption(
            "Fitted investment under other readings of the data",
            source,
            "Each row changes one setting or input. Changes with no effect are left out.",
        ),
    )
    regressors = {"log_output": "Log output", "log_user_cost": "Log user cost"}
    save_table(
        load_frame(snakemake.input.cointegration).rename(index=regressors).rename_axis("Regressor"),
        snakemake.output.cointegration,
        Caption(
            "Dynamic OLS of log capital on output and the user cost",
            source,
            "Standard errors use the long-run variance. A constant user cost has no estimate.",
        ),
    )
