"""Sales growth of small and large manufacturers, for figures 5 and 6.

From the two macro series if they are given, and otherwise from the quarterly firm panel.
"""

import pandas as pd

from firmvol.data.tables import missing_columns
from firmvol.measures import size_classes
from firmvol.measures.ledger import Ledger
from firmvol.reporting.findings import Findings
from firmvol.reporting.recessions import RECESSIONS, in_recession
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_macro, save_frame, save_json, source_of


def from_series(files):
    small, large = load_macro(files, "small_firm_sales", "large_firm_sales").values()
    growth = pd.DataFrame(
        {"small": size_classes.log_growth(small), "large": size_classes.log_growth(large)}
    )
    ledger = Ledger("Sales of small and large firms", len(growth))
    return ledger.keep(growth, growth.notna().all(axis=1), "Quarters that lack a class"), ledger


def from_panel(files, settings):
    firms = load_frame(files.firms, panel_columns(settings))
    prices = load_macro(files, "gdp_deflator")["gdp_deflator"] if settings["deflate"] else None
    ledger = Ledger("Sales of small and large firms", len(firms))
    firms = size_classes.sales_sample(firms, settings["sic"], prices, ledger)
    ledger.require_rows(
        remedy="Check li_weinberg.panel.sic, or turn off li_weinberg.panel.deflate."
    )
    return size_classes.growth_by_size(firms, settings["small_sales_share"]), ledger


def panel_columns(settings):
    return ["firm", "quarter", "sales", *(["sic"] if settings["sic"] else [])]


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
    source, has_panel = source_of(*files), hasattr(files, "firms")
    series = response = sample = pd.DataFrame()
    peaks, recession_gap, level_gap = [], float("nan"), float("nan")

    if has_panel and (absent := missing_columns(files.firms, panel_columns(panel))):
        shortfall = f"Needs the quarterly firms' column {', '.join(absent)}."
    else:
        growth, ledger = from_panel(files, panel) if has_panel else from_series(files)
        sample = ledger.table()
        series, windows = describe(growth, snakemake.params.settings)
        recession_gap = size_classes.recession_gap(series, in_recession(series.index))
        peaks = [str(peak) for peak in windows.index.unique("peak")]
        shortfall = "" if peaks else "Needs a sample that covers the whole window of a recession."
    if peaks:
        response = size_classes.mean_response(windows)
        level_gap = (response.level.small - response.level.large).loc[1:].mean()

    save_frame(series, output.series, source)
    save_frame(response, output.response, source)
    save_frame(sample, output.sample, source)
    save_json({"peaks": peaks, "shortfall": shortfall}, output.coverage, source)
    findings = Findings(source)
    findings.add("li_weinberg.figure_5.recession_gap", recession_gap, note=shortfall)
    findings.add("li_weinberg.figure_6.level_gap", level_gap, note=shortfall)
    findings.save(output.findings)
