"""The scorecard -> the picture of the headline claims."""

from pathlib import Path

import yaml

from firmvol.reporting.headlines import headlines
from firmvol.reporting.overview import headline_picture
from firmvol.reporting.scorecard import read_rows
from firmvol.workflow.job import job

with job(snakemake):
    papers = yaml.safe_load(Path(snakemake.input.papers).read_bytes())
    claims = headlines(read_rows([snakemake.input.scorecard]))
    picture = headline_picture(claims, {key: paper["authors"] for key, paper in papers.items()})
    picture.save(snakemake.output.ours_against_published)
