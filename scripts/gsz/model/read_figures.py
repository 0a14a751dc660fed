"""What the paper reads off figures 5 to 8 and B-1, read off ours."""

import pandas as pd

from firmvol.studies.gsz.claims_model_figures import figure_findings, split_by_channel
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, save_frame

with job(snakemake):
    inputs = snakemake.input
    split = split_by_channel(load_frame(inputs.wait_and_see))
    save_frame(split, snakemake.output.split)
    figure_findings(
        load_frame(inputs.policy),
        pd.concat(map(load_frame, inputs.responses)),
        load_frame(inputs.transitions),
        load_frame(inputs.sensitivity),
        split,
    ).save(snakemake.output.findings)
