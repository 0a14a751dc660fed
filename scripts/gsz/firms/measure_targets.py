"""Quarterly accounts and car prices -> the moments behind section 4's calibration."""

import math

from firmvol.errors import InputError
from firmvol.measures.frequency import averaged
from firmvol.measures.ledger import Ledger, sample_tables
from firmvol.measures.summaries import cut_to_period
from firmvol.reporting.findings import Findings
from firmvol.studies.gsz import calibration_targets as targets
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome, require
from firmvol.workflow.store import load_frame, load_macro, source_of

CARS = ("used_car_prices", "new_car_prices")
settings = snakemake.params.settings


def sample(accounts, name, columns, ledgers):
    require(accounts, columns, "quarterly accounts")
    ledgers.append(ledger := Ledger(f"Firm-quarters in section 4's {name}", len(accounts)))
    first, last = settings[f"{name}_first"], snakemake.params.last
    return cut_to_period(accounts, "quarter", first, last, ledger), ledger


def span(series):
    return f"{series.index[0]} to {series.index[-1]}"


def leverage(accounts, ledgers):
    ratios = targets.book_leverage(*sample(accounts, "leverage", targets.LEVERAGE_COLUMNS, ledgers))
    note = (
        f"The sector's ratio, {span(ratios)}; the median firm's is {ratios['median'].mean():.2f}."
    )
    return ratios["sector"].mean(), note


def payout(accounts, ledgers):
    ratios = targets.payout_ratio(*sample(accounts, "payout", targets.PAYOUT_COLUMNS, ledgers))
    return 100 * ratios.mean(), f"Among firms with a positive net income, {span(ratios)}."


def resale(moment, macro):
    first, last = settings["car_prices_first"], settings["car_prices_last"]
    process = targets.resale_price_process(
        *(averaged(macro[name], "M").loc[first:last] for name in CARS)
    )[moment]
    return process["quarterly"], f"Converted from a monthly {process['monthly']:.4f}."


def record(found, name, source, measure, *inputs):
    try:
        value, note = measure(*inputs)
    except InputError as error:
        value, note = math.nan, str(error)
    found.add(f"gsz.data_targets.{name}", value, source=source, note=note)


with job(snakemake):
    found, outcome, ledgers = Findings(), Outcome(source_of(snakemake.input.accounts)), []
    accounts = load_frame(snakemake.input.accounts)
    record(found, "leverage", outcome.source, leverage, accounts, ledgers)
    record(found, "payout", outcome.source, payout, accounts, ledgers)
    macro = load_macro(snakemake.input, *CARS)
    source = source_of(*(snakemake.input[name] for name in CARS))
    for moment in ("persistence", "volatility"):
        record(found, f"resale_{moment}", source, resale, moment, macro)
    found.save(snakemake.output.findings)
    if ledgers:
        outcome.tables["samples"] = sample_tables(*ledgers)
    outcome.save(snakemake.output.outcome)
