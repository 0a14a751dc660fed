"""Solve section 4's two-state economy for each calibration, and its responses to a switch."""

from typing import get_args

import pandas as pd

from firmvol.models import li_weinberg
from firmvol.models.li_weinberg import summaries
from firmvol.models.li_weinberg.switches import GROUPINGS, Design
from firmvol.reporting.findings import Findings
from firmvol.studies.li_weinberg import claims
from firmvol.studies.li_weinberg.exhibits.shared import add_with_recalibrated
from firmvol.workflow.job import job, progress
from firmvol.workflow.store import load_json, save_frame


def run_experiments(cycle, cutoff, chosen):
    """The chosen design in full; the others for a downturn and the chosen grouping."""
    cases = {(design, "downturn"): [chosen["grouping"]] for design in get_args(Design)}
    cases |= {(chosen["design"], event): GROUPINGS for event in ("downturn", "boom")}
    responses = {}
    for (design, event), groupings in progress(cases.items(), "Responses"):
        experiment = li_weinberg.Experiment(event, design, chosen["spell"], chosen["horizon"])
        responses[design, event] = li_weinberg.responses(cycle, cutoff, experiment, groupings)
    return responses


with job(snakemake):
    settings, output = snakemake.params, snakemake.output
    shock, grid = li_weinberg.TwoStateShock(**settings.shock), li_weinberg.Grid(**settings.grid)
    chosen = settings.responses

    responses, gaps, by_age, results = {}, {}, {}, {}
    for name, calibration in load_json(snakemake.input.calibrations).items():
        p, cutoff = li_weinberg.Parameters(**calibration["parameters"]), calibration["size_cutoff"]
        cycle = li_weinberg.solve_cycle(p, shock, grid)
        experiments = run_experiments(cycle, cutoff, chosen)
        downturn, boom = (experiments[chosen["design"], event] for event in ("downturn", "boom"))

        responses[name] = pd.concat(experiments, names=["design", "event"])
        gaps[name, "downturn"] = li_weinberg.size_gap(downturn)
        gaps[name, "boom"] = li_weinberg.size_gap(boom)
        by_age[name] = summaries.cycle_by_age(cycle)
        results[name] = claims.about_cycle(cycle, cutoff)
        results[name] |= claims.about_responses(downturn, boom, chosen["grouping"])

    save_frame(pd.concat(responses, names=["calibration"]).sort_index(), output.responses)
    save_frame(pd.concat(gaps, names=["calibration", "event"]).sort_index(), output.gaps)
    save_frame(pd.concat(by_age, names=["calibration"]), output.ages)

    findings = Findings()
    add_with_recalibrated(findings, results)
    # Learning does not depend on the exit value, so either calibration serves.
    findings.add_all("li_weinberg", claims.about_learning(p, shock.as_continuous()))
    findings.save(output.findings)
