# Named macro series, one job each, so that a changed series reruns only what uses it.

SERIES = {name: locations.located_series(entry) for name, entry in config["macro"].items()}


rule macro_series:
    input:
        file=lambda wildcards: files_to_read(SERIES[wildcards.name]),
    output:
        series="results/data/macro/{name}.parquet",
    log:
        "results/logs/macro_{name}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: SERIES[wildcards.name],
    script:
        "../../scripts/macro/read_series.py"
