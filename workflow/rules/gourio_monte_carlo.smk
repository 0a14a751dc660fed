# Gourio, table 1: the estimator on panels from its own model, scattered over jobs.

GOURIO_MONTE_CARLO = dict(config["gourio"]["monte_carlo"])
GOURIO_JOBS = min(GOURIO_MONTE_CARLO.pop("jobs"), GOURIO_MONTE_CARLO["panels"])


rule gourio_replications:
    output:
        draws="results/gourio/monte_carlo/{part}_of_{parts}.parquet",
    log:
        "results/logs/gourio_replications_{part}_of_{parts}.log",
    wildcard_constraints:
        part=r"\d+",
        parts=r"\d+",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        estimator=config["gourio"]["estimator"],
        settings=GOURIO_MONTE_CARLO,
        seed=stream("gourio_monte_carlo"),
    script:
        "../../scripts/gourio/run_replications.py"


rule gourio_table_1:
    input:
        draws=expand(
            rules.gourio_replications.output.draws,
            part=range(1, GOURIO_JOBS + 1),
            parts=GOURIO_JOBS,
        ),
    output:
        table_1=table("gourio", "table_1"),
        findings=findings("gourio", "monte_carlo"),
    log:
        "results/logs/gourio_table_1.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=GOURIO_MONTE_CARLO,
    script:
        "../../scripts/gourio/gather_replications.py"


rule gourio_monte_carlo:
    input:
        publish(
            "gourio",
            "gourio_monte_carlo",
            rules.gourio_table_1.output,
        ),
