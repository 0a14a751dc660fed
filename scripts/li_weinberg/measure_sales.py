"""Sales growth of small and large manufacturers, for figures 5 and 6.

From the two macro series if they are given, and otherwise from the quarterly firm panel.
"""

import math

import pandas as pd

from firmvol.data.tables import missing_columns
from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.measures.recessions import RECESSIONS, in_recession
from firmvol.provenance import MODEL, Source, weakest
from firmvol.reporting.findings import Findings
from firmvol.studies.li_weinberg import size_classes
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, load_macro, save_frame, save_json, source_of


def from_series(files, ledger):
    small, large = load_macro(files, "small_firm_sales", "large_firm_sales").values()
    growth = pd.DataFrame(
        {"small": size_classes.log_growth(small), "large": size_classes.log_growth(large)}
    )
    ledger.rows_read = len(growth)
    return ledger.keep(growth, growth.notna().all(axis=1), "Quarters that lack a class")


def from_panel(files, settings, ledger):
    columns = ["firm", "quarter", "sales", *(["sic"] if settings["sic"] else [])]
    if absent := missing_columns(files.firms, columns):
        raise InputError(f"Needs the quarterly firms' column {', '.join(absent)}.")
    firms = load_frame(files.firms, columns)
    prices = load_macro(files, "gdp_deflator")["gdp_deflator"] if settings["deflate"] else None
    ledger.rows_read = len(firms)
    firms = size_classes.sales_sample(firms, settings["sic"], prices, ledger)
    ledger.require_rows(
        remedy="Check li_weinberg.panel.sic, or turn off li_weinberg.panel.deflate."
    )
    return size_classes.growth_by_size(firms, settings["small_sales_share"])


def describe(growth, settings):
    """The series of figure 5 and the windows of figure 6."""
    cycle = size_classes.cyclical(growth)
    smooth = size_classes.smoothed(cycle, settings["smoothing"])
    peaks = [peak for peak, _ in RECESSIONS]
    windows = size_classes.around_peaks(
        cycle, peaks, settings["before_peak"], settings["after_peak"]
    )
    return cycle.join(smooth.add_suffix("_smoothed")), windows


with job(snakemake):
    files, output, panel = snakemake.input, snakemake.output, snakemake.params.panel
    has_panel = hasattr(files, "firms")
    # Even Compustat only stands in for the paper's data, the Quarterly Financial Report.
    source = weakest(source_of(*files), Source("stand-in", "") if has_panel else MODEL)
    outcome, ledger = Outcome(source), Ledger("Sales of small and large firms")
    series = response = pd.DataFrame()
    peaks, gaps = [], dict.fromkeys(["figure_5.recession_gap", "figure_6.level_gap"], math.nan)

    with outcome.attempt():
        growth = from_panel(files, panel, ledger) if has_panel else from_series(files, ledger)
        series, windows = describe(growth, snakemake.params.settings)
        slump = in_recession(series.index)
        gaps["figure_5.recession_gap"] = size_classes.recession_gap(series, slump)
        if windows.empty:
            raise InputError("Needs a sample that covers the whole window of a recession.")
        peaks = [str(peak) for peak in windows.index.unique("peak")]
        response = size_classes.mean_response(windows)
        gaps["figure_6.level_gap"] = (response.level.small - response.level.large).loc[1:].mean()

    save_frame(series, output.series, source)
    save_frame(response, output.response, source)
    save_frame(ledger.table() if ledger.rows_read else pd.DataFrame(), output.sample, source)
    save_json({"peaks": peaks, "shortfall": outcome.reason}, output.coverage, source)
    findings = Findings(source)
    findings.add_all("li_weinberg", gaps, if_missing=outcome.reason)
    findings.save(output.findings)
