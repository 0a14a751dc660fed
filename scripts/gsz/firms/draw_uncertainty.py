"""Aggregate uncertainty (6) from one stock panel, beside the macro series `uncertainty`."""

import pandas as pd

from firmvol.measures.frequency import averaged, checked_log
from firmvol.reporting import figures
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.missing import save_missing
from firmvol.studies.gsz.common_volatility import without_trend
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, load_macro, source_of

TITLE = "The common part of idiosyncratic volatility, equation (6)"


def draw(series, other, persistence, source):
    numbers = pd.DataFrame({"v": series["v"], "cumulated": series["cumulated"]})
    if len(other := other[other.index.isin(series.index)]) > 2:
        numbers["macro_uncertainty"] = without_trend(checked_log(other))
    figure, axes = figures.new_figure()
    years = figures.years(numbers.index)
    axes.plot(years, 100 * numbers["cumulated"], label="These stocks")
    note = (
        f"The time effects v, cumulated at the estimated persistence of {persistence:.3f}. Both "
        "lines are net of a linear trend, which (6) cannot identify."
    )
    if "macro_uncertainty" in numbers:
        fit = numbers.corr()["macro_uncertainty"]
        label = f"The macro series of uncertainty (correlation {fit['cumulated']:.2f})"
        axes.plot(years, 100 * numbers["macro_uncertainty"], linewidth=1, label=label)
        note += f" With v itself the correlation is {fit['v']:.2f}."
    axes.set(xlabel="Year", ylabel="100 × log deviation from trend")
    figures.shade_recessions(axes)
    figures.legend_below(figure, axes)
    figures.save_figure(figure, numbers, snakemake.output.figure, Caption(TITLE, source, note))


with job(snakemake):
    outcome, source = Outcome.load(snakemake.input.outcome), source_of(*snakemake.input)
    if outcome.reason:
        save_missing(snakemake.output.figure, Caption(TITLE, source), outcome.reason)
    else:
        other = averaged(load_macro(snakemake.input, "uncertainty")["uncertainty"], "Q")
        persistence = outcome.tables["equation_6"]["persistence"].item()
        draw(load_frame(snakemake.input.series), other, persistence, source)
