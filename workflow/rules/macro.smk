# Named macro series, one job each, so that a changed series reruns only what uses it.


rule macro_series:
    input:
        file=lambda wildcards: user_file(config["macro"][wildcards.name]),
    output:
        series="results/data/macro/{name}.parquet",
    log:
        "results/logs/macro_{name}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: config["macro"][wildcards.name],
    script:
        "../../scripts/macro/read_series.py"
