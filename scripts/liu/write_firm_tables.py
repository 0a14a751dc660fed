"""Tables 1, 3, A1 and A2, and the rows that each filter drops."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.missing import save_missing
from firmvol.reporting.tables import formatted, save_table, with_std_error
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, source_of

SAMPLES = {"all": "All firms", "listed": "Linked to CRSP"}


def estimates(numbers, estimate="estimate", std_error="std_error"):
    return [with_std_error(*pair) for pair in numbers[[estimate, std_error]].to_numpy()]


def counts(column):
    return [formatted(count, ",.0f") for count in column]


def table_1(numbers):
    shown = pd.DataFrame(
        {"AR(1) coefficient": estimates(numbers), "Years": counts(numbers["years"])}, numbers.index
    )
    labels = {
        "level": "Volatility, σ",
        "change": "Its change, Δσ",
        "productivity": "Firms' log productivity, equation (1)",
    }
    note = (
        "σ is the standard deviation of shocks across firms. Standard errors are in parentheses: "
        "classical ones, and for equation (1) clustered by firm."
    )
    return shown.rename(labels), "The persistence of idiosyncratic volatility", note


def table_3(numbers):
    shown = pd.DataFrame(
        {"Slope": estimates(numbers), "t": numbers["t"], "Years": counts(numbers["years"])}
    )
    labels = {
        "bill": "Δr on Δσ, three-month bills",
        "ten_year": "Δr on Δσ, ten-year rate",
        "bill_mean": "Δr on Δσ, the year's mean bill rate",
        "bill_december": "Δr on Δσ, December's bill rate",
        "reversed": "Δσ on Δr, three-month bills",
    }
    note = (
        "Equation (34) with classical standard errors; r is log(1 + i) less expected inflation, as "
        "a fraction. The last row is the regression that the layout of the paper's table suggests."
    )
    return shown.rename(labels), "Volatility and the real interest rate", note


def table_a1(numbers):
    shown = pd.DataFrame(
        {
            "Observations": counts(numbers["observations"]),
            "Firms": counts(numbers["firms"]),
            "Capital": estimates(numbers, "beta_k", "beta_k_se"),
            "Labour": estimates(numbers, "beta_l", "beta_l_se"),
            "Sum": numbers["returns_to_scale"],
            "Capital, OLS": numbers["ols_beta_k"],
            "Labour, OLS": numbers["ols_beta_l"],
        }
    )
    note = (
        "Elasticities of value added, by Olley and Pakes's method. The standard errors in "
        "parentheses come from a bootstrap of firms that refits every stage."
    )
    return shown.rename(SAMPLES), "The production function", note


def table_a2(numbers):
    shown = numbers.assign(observations=counts(numbers["observations"])).rename(SAMPLES)
    shown.columns = ["Observations", "Mean", "S.d.", "Skewness", "Kurtosis", "5%", "Median", "95%"]
    note = (
        "The level (42) with β₀ = 0, money in millions and employees in thousands. The scale "
        "depends on these units, so only the shape can be compared with the paper's."
    )
    return shown, "Firms' productivity", note


def write(layout, file, output, *outcomes):
    numbers = load_frame(file).rename_axis("row")
    shown, title, note = layout(numbers)
    caption = Caption(title, source_of(file), note)
    if numbers.iloc[:, 0].isna().all():
        reason = " ".join(filter(None, (Outcome.load(file).reason for file in outcomes)))
        save_missing(output, caption, reason or "Needs more years; see the table sample.")
    else:
        save_table(numbers, output, caption, shown=shown.rename_axis("row"))


with job(snakemake):
    files, output = snakemake.input, snakemake.output
    write(table_1, files.persistence, output.table_1, files.volatility_outcome)
    write(table_3, files.regressions, output.table_3, files.volatility_outcome, files.rates_outcome)
    write(table_a1, files.estimates, output.table_a1, files.productivity_outcome)
    write(table_a2, files.summary, output.table_a2, files.productivity_outcome)

    samples = files.samples
    steps = pd.concat(map(load_frame, samples), ignore_index=True)
    note = "The filters down to real investment give table A1's sample; the rest, the shocks'."
    caption = Caption("Firm-years dropped by each filter", source_of(*samples), note)
    save_table(steps, output.sample, caption)
