# Liu (2018), sections 3 to 5, 8 and 9: irreversible investment in general equilibrium.

LIU_MODEL = config["liu"]

if LIU_MODEL["new_sigma"] <= LIU_MODEL["parameters"]["sigma"]:
    sys.exit(
        "firmvol: Liu's exhibits show a rise, so set liu.new_sigma above liu.parameters.sigma."
    )


rule liu_steady_states:
    output:
        thresholds="results/liu/thresholds.parquet",
        surface="results/liu/values.parquet",
        aggregates="results/liu/steady_states.parquet",
        gaps="results/liu/gap_densities.parquet",
        by_sigma="results/liu/capital_by_sigma.parquet",
        by_reading="results/liu/capital_by_reading.parquet",
        findings=findings("liu", "steady_states"),
    log:
        "results/logs/liu_steady_states.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        parameters=LIU_MODEL["parameters"],
        new_sigma=LIU_MODEL["new_sigma"],
        grid=LIU_MODEL["grid"],
    script:
        "../../scripts/liu/solve_steady_states.py"


rule liu_checks:
    output:
        convergence="results/liu/convergence.parquet",
        checks="results/liu/solver_checks.parquet",
        scheme="results/liu/paper_scheme.json",
    log:
        "results/logs/liu_checks.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        parameters=LIU_MODEL["parameters"],
        new_sigma=LIU_MODEL["new_sigma"],
        grid=LIU_MODEL["grid"],
        firms=LIU_MODEL["simulated_firms"],
        seed=stream("liu_checks"),
    script:
        "../../scripts/liu/check_solver.py"


rule liu_transitions:
    output:
        paths="results/liu/transitions.parquet",
        first_year="results/liu/first_year.parquet",
        outcome="results/liu/transitions_outcome.json",
        findings=findings("liu", "transitions"),
    log:
        "results/logs/liu_transitions.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        parameters=LIU_MODEL["parameters"],
        new_sigma=LIU_MODEL["new_sigma"],
        settings=LIU_MODEL["transition"],
    script:
        "../../scripts/liu/solve_transitions.py"


rule liu_model_tables:
    input:
        aggregates=rules.liu_steady_states.output.aggregates,
        by_reading=rules.liu_steady_states.output.by_reading,
        convergence=rules.liu_checks.output.convergence,
        checks=rules.liu_checks.output.checks,
        scheme=rules.liu_checks.output.scheme,
        first_year=rules.liu_transitions.output.first_year,
        transitions=rules.liu_transitions.output.outcome,
    output:
        table_2=table("liu", "table_2"),
        aggregates=table("liu", "steady_states"),
        by_reading=table("liu", "capital_by_reading"),
        scheme=table("liu", "paper_scheme"),
        convergence=table("liu", "convergence"),
        checks=table("liu", "solver_checks"),
        first_year=table("liu", "first_year"),
    log:
        "results/logs/liu_model_tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        parameters=LIU_MODEL["parameters"],
        new_sigma=LIU_MODEL["new_sigma"],
        psi=LIU_MODEL["transition"]["psi"],
    script:
        "../../scripts/liu/write_model_tables.py"


rule liu_draw_steady_states:
    input:
        thresholds=rules.liu_steady_states.output.thresholds,
        surface=rules.liu_steady_states.output.surface,
        gaps=rules.liu_steady_states.output.gaps,
        by_sigma=rules.liu_steady_states.output.by_sigma,
        scheme=rules.liu_checks.output.scheme,
    output:
        figure_7=figure("liu", "figure_7"),
        figure_8=figure("liu", "figure_8"),
        figure_12=figure("liu", "figure_12"),
        capital_split=figure("liu", "capital_split"),
        value_leak=figure("liu", "value_leak"),
    log:
        "results/logs/liu_draw_steady_states.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../../scripts/liu/draw_steady_states.py"


rule liu_draw_transitions:
    input:
        paths=rules.liu_transitions.output.paths,
        first_year=rules.liu_transitions.output.first_year,
        outcome=rules.liu_transitions.output.outcome,
    output:
        figure_9=figure("liu", "figure_9"),
        figure_10=figure("liu", "figure_10"),
        fixed_rate=figure("liu", "fixed_rate"),
        identifying_psi=figure("liu", "identifying_psi"),
    log:
        "results/logs/liu_draw_transitions.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=LIU_MODEL["transition"],
    script:
        "../../scripts/liu/draw_transitions.py"


rule liu_model:
    input:
        publish(
            "liu",
            "liu_model",
            rules.liu_steady_states.output.findings,
            rules.liu_transitions.output.findings,
            rules.liu_draw_steady_states.output,
            rules.liu_model_tables.output,
            rules.liu_draw_transitions.output,
        ),
