"""Solve the stationary industry of section 3, at Table 1's exit value and at a recalibrated one."""

from dataclasses import asdict

import pandas as pd

from firmvol.models import li_weinberg
from firmvol.models.li_weinberg import summaries
from firmvol.reporting.findings import Findings
from firmvol.studies.li_weinberg import claims
from firmvol.studies.li_weinberg.exhibits.shared import add_with_recalibrated
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame, save_json

with job(snakemake):
    settings, output = snakemake.params, snakemake.output
    targets, grid = settings.targets, li_weinberg.Grid(**settings.grid)
    printed = li_weinberg.Parameters(**settings.parameters)
    recalibrated = li_weinberg.calibrate_exit_value(printed, targets["exit_rate"], grid)
    industries = {
        "printed": li_weinberg.stationary(printed, grid),
        "recalibrated": li_weinberg.stationary(recalibrated, grid),
    }

    edges = summaries.size_bins(list(industries.values()))
    calibrations, ages, sizes, results = {}, {}, {}, {}
    for name, industry in industries.items():
        size_cutoff = industry.size_cutoff(targets["small_output_share"])
        calibrations[name] = {
            "parameters": asdict(industry.parameters),
            "size_cutoff": size_cutoff,
            "equilibrium": summaries.moments(industry) | summaries.aggregates(industry),
        }
        ages[name] = summaries.by_age(industry)
        sizes[name] = summaries.size_density(industry, edges)
        results[name] = claims.about_industry(industry, size_cutoff)
        results[name] |= claims.about_interest(industry, grid)
    save_json(calibrations, output.calibrations)
    save_frame(pd.concat(ages, names=["calibration"]), output.ages)
    save_frame(pd.concat(sizes, names=["calibration"]), output.sizes)

    findings = Findings()
    add_with_recalibrated(findings, results)
    findings.add("li_weinberg.exit_value", recalibrated.exit_value)
    exit_rate = results["recalibrated"]["exit_rate"]
    findings.add("li_weinberg.recalibrated_exit_rate", exit_rate, calibrated=True)
    small = industries["printed"].output_share_below(calibrations["printed"]["size_cutoff"])
    findings.add("li_weinberg.small_output_share", 100 * small, calibrated=True)
    findings.add_all("li_weinberg", claims.about_targets(printed, targets))
    findings.save(output.findings)
