"""The responses set against linear rules (figure B-1), perfect foresight, and wait-and-see."""

import pandas as pd

from firmvol.reporting.exhibits import save_exhibits
from firmvol.studies.gsz.exhibits import model_comparisons as drawings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame

with job(snakemake):
    responses = pd.concat(map(load_frame, snakemake.input.responses), ignore_index=True)
    figures = {
        "figure_b1": drawings.figure_b1(responses),
        "foresight": drawings.foresight_figure(responses, load_frame(snakemake.input.transitions)),
        "wait_and_see": drawings.wait_and_see_figure(load_frame(snakemake.input.wait_and_see)),
    }
    save_exhibits(figures, snakemake.output)
