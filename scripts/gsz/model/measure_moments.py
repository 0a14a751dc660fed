"""Tables 4 to 6: simulations with one shock each, and macro series -> moments and findings."""

import re

import numpy as np
import pandas as pd

from firmvol.measures.frequency import averaged, checked_log
from firmvol.models.gsz import statistics
from firmvol.provenance import Source, weakest
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_macro, save_frame, source_of

SAMPLE = pd.period_range("1962Q1", "2012Q3", freq="Q")
GROWING = {
    "Y": "business_output",
    "I": "equipment_software",
    "C": "nondurables_services",
    "H": "business_hours",
}
SERIES = GROWING | {"S": "credit_spread", "STD(S)": "spread_dispersion"}
STILL = "Undefined: this shock moves nothing in this economy."


def quarterly_data(macro):
    """Quantities as growth in percent and spreads as levels, over what they cover of the sample."""
    columns = {}
    for symbol, name in SERIES.items():
        series = averaged(macro[name], "Q").reindex(SAMPLE.union(SAMPLE - 1)).astype(float)
        columns[symbol] = 100 * checked_log(series).diff() if symbol in GROWING else series
    return pd.DataFrame(columns).loc[SAMPLE]


def slug(moment):
    """Corr(I, Y) -> corr_i_y."""
    return "_".join(re.findall("[a-z]+", moment.lower()))


def record_model(found, exhibit, table):
    for row, moments in table.iterrows():
        values = {f"{'_'.join(row)}_{slug(moment)}": value for moment, value in moments.items()}
        found.add_all(f"gsz.{exhibit}", values, if_missing=STILL)


def record_data(found, exhibit, moments, macro):
    """Each number carries the source of the series that it uses."""
    for moment, value in moments.items():
        symbols = re.findall(r"STD\(S\)|[YICHS]\b", moment) + ["Y"] * moment.startswith("RSTD")
        names = [SERIES[symbol] for symbol in symbols]
        source, note = source_of(*(snakemake.input[name] for name in names)), ""
        if np.isnan(value):
            lacking = [name for name in names if macro[name].empty] or names
            source = weakest(source, Source("stand-in", ""))
            note = (
                f"Needs the macro series {' and '.join(lacking)} for {SAMPLE[0]} to {SAMPLE[-1]}."
            )
        found.add(f"gsz.{exhibit}.data_{slug(moment)}", value, source=source, note=note)


def save_with_data(table, moments, symbols, path):
    """Add the data row, and credit the series behind it."""
    combined = pd.concat([table, moments.to_frame(("data", "")).T]).rename_axis(table.index.names)
    save_frame(combined, path, source_of(*(snakemake.input[SERIES[name]] for name in symbols)))


with job(snakemake):
    runs = pd.concat(map(load_frame, snakemake.input.histories)).groupby(["shock", "economy"])
    series = {key: statistics.percent_deviations(history) for key, history in runs}

    def table(rows):
        return pd.DataFrame(rows).T.rename_axis(["shock", "economy"])

    cycles = table({key: statistics.business_cycle_moments(x) for key, x in series.items()})
    margins = table({key: statistics.adjustment_margins(x, key[0]) for key, x in runs})
    margins = margins.drop("technology")
    spreads = table({key: statistics.spread_cyclicality(x) for key, x in series.items()})
    spreads = spreads.drop("frictionless", level="economy")

    macro = load_macro(snakemake.input, *SERIES.values())
    data = quarterly_data(macro)
    data_cycles = statistics.business_cycle_moments(data)
    data_spreads = statistics.spread_cyclicality(data)
    save_with_data(cycles, data_cycles, GROWING, snakemake.output.cycles)
    save_with_data(spreads, data_spreads, ["Y", "I", "C", "S", "STD(S)"], snakemake.output.spreads)
    save_frame(margins, snakemake.output.margins)

    found = Findings()
    record_model(found, "table_4", cycles)
    record_model(found, "table_5", margins)
    record_model(found, "table_6", spreads)
    record_data(found, "table_4", data_cycles, macro)
    record_data(found, "table_6", data_spreads, macro)
    for (shock, _), correlation in spreads["Corr(S, Y)"].items():
        found.add(f"gsz.table_6.{shock}_cyclicality", correlation)
    found.save(snakemake.output.findings)
