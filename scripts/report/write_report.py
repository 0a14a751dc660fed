"""The scorecard and every exhibit -> results/report.html."""

from pathlib import Path

import yaml

from firmvol.reporting.report import Exhibit, render_report
from firmvol.reporting.scorecard import read_rows
from firmvol.workflow.job import job
from firmvol.workflow.store import write_text

with job(snakemake):
    page = render_report(
        template=Path(snakemake.input.template),
        papers=yaml.safe_load(Path(snakemake.input.papers).read_bytes()),
        exhibits=[Exhibit.load(Path(caption)) for caption in snakemake.input.captions],
        scorecard=read_rows([snakemake.input.scorecard]),
        changes=snakemake.params.changes,
    )
    write_text(snakemake.output.report, page)
