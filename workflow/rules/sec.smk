# The SEC's filings: one pass over the archive makes both tables, which data.smk then reads.

from firmvol.data.sec import sources as sec
from firmvol.data.sec.tags import tag_table

try:
    ENTRIES, FILINGS = sec.with_filings(config["inputs"], config["downloads"])
    TAGS = tag_table(config["sec"]["tags"]) if FILINGS else {}
except InputError as error:
    sys.exit(f"firmvol: {error}")

FROM_FILINGS = {name: entry for name, entry in ENTRIES.items() if "filings_path" in entry}
COVERAGE = {
    f"{part}_{name}": table("data", f"{part}_{name}")
    for name in FROM_FILINGS
    for part in ("coverage", "tags")
}


if FILINGS:

    rule read_filings:
        input:
            files=filings_to_read,
        output:
            **sec.outputs_in("results/data/sec/{name}"),
        log:
            "results/logs/read_filings_{name}.log",
        wildcard_constraints:
            name="|".join(FILINGS),
        conda:
            ENVIRONMENT
        # Snakemake lowers this to the cores given.
        threads: 32
        resources:
            mem_mb=lambda wildcards, threads: 1500 + 50 * threads,
            runtime=60,
        params:
            filings=lambda wildcards: vars(FILINGS[wildcards.name]),
            tags=TAGS,
            figures=config["sec"]["figures"],
            doubles=config["sec"]["doubles"],
        script:
            "../../scripts/data/read_filings.py"

    rule describe_filings:
        input:
            **{name: entry["filings_path"] for name, entry in FROM_FILINGS.items()},
        output:
            **COVERAGE,
        log:
            "results/logs/describe_filings.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            kinds={name: entry.get("kind", name) for name, entry in FROM_FILINGS.items()},
        script:
            "../../scripts/data/describe_filings.py"
