"""Record what this build was made from in results/manifest.json."""

import json
from pathlib import Path

from firmvol.workflow.digests import PACKAGE, CodeDigests
from firmvol.workflow.home import HOME
from firmvol.workflow.job import job
from firmvol.workflow.manifest import manifest
from firmvol.workflow.store import write_text

with job(snakemake):
    code = {*PACKAGE.rglob("*.py"), *(HOME / "scripts").rglob("*.py")}
    record = manifest(
        snakemake.params.settings,
        snakemake.params.seeds,
        code=CodeDigests(memo=Path(".snakemake/firmvol/digests.json")).of(*code),
        tables=sorted(str(file) for file in Path("results/data").rglob("*.parquet")),
    )
    write_text(snakemake.output.manifest, json.dumps(record, indent=1) + "\n")
