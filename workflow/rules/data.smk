# The input tables: downloads, the simulated economy, and one reader for every source.

from firmvol.data import locations
from firmvol.data.public.downloads import Download

try:
    INPUTS = {name: locations.located(name, entry) for name, entry in ENTRIES.items()}
except InputError as error:
    sys.exit(f"firmvol: {error}")

GIVEN = [name for name, entry in INPUTS.items() if entry["source"] != "none"]
MARKET_FILES = locations.simulated(locations.MARKET_FILES)
ECONOMY_FILES = locations.simulated(locations.ECONOMY_FILES)
TRUTH = locations.simulated(locations.TRUTH_FILES)


rule download:
    output:
        table=locations.downloaded("{id}"),
    log:
        "results/logs/download_{id}.log",
    wildcard_constraints:
        id=r"\w+",
    # First, so that a publisher that does not answer is known at once.
    priority: 1000
    localrule: True
    conda:
        ENVIRONMENT
    params:
        hosts=str(HOSTS),
        settings=config["downloads"],
        # The kept copy is no output, since Snakemake deletes those before a rerun.
        put_by_hand=lambda wildcards: Download.named(
            wildcards.id, config["downloads"]
        ).put_by_hand(),
    script:
        "../../scripts/data/download.py"


rule simulate_markets:
    output:
        **MARKET_FILES,
    log:
        "results/logs/simulate_markets.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        seed=stream("simulated_markets"),
    script:
        "../../scripts/data/simulate_markets.py"


rule simulate_economy:
    input:
        **macro(*locations.PRICE_SERIES),
        factors=input_table("factors", "factors"),
        yield_curve=input_table("yield_curve", "yield_curve"),
    output:
        **ECONOMY_FILES,
        **TRUTH,
    log:
        "results/logs/simulate_economy.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        parameters=config["simulation"],
        seed=stream("simulated_economy"),
    script:
        "../../scripts/data/simulate_economy.py"


rule read_input:
    input:
        files=lambda wildcards: files_to_read(INPUTS[wildcards.name]),
    output:
        table="results/data/{name}.parquet",
        record="results/data/{name}.json",
    log:
        "results/logs/read_{name}.log",
    wildcard_constraints:
        name="|".join(INPUTS),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        settings=lambda wildcards: INPUTS[wildcards.name],
    script:
        "../../scripts/data/read_input.py"


rule describe_inputs:
    input:
        **{name: f"results/data/{name}.json" for name in GIVEN},
    output:
        **{name: table("data", f"sample_{name}") for name in GIVEN},
    log:
        "results/logs/describe_inputs.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../../scripts/data/describe_inputs.py"


rule inputs:
    input:
        publish("data", "inputs", rules.describe_inputs.output, *COVERAGE.values()),
