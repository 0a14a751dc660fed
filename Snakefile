# firmvol: five papers on firm-level volatility and investment. See docs/architecture.md.


include: "workflow/rules/common.smk"


for rule_file in sorted((HOME / "workflow" / "rules").glob("*.smk"), key=rule_order):
    if rule_file.stem not in ("common", "report"):

        include: rule_file


include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        rules.manifest.output,
        expand("results/{paper}/scorecard.csv", paper=CATALOGUE.finished_papers()),
        files_of(CATALOGUE.in_report()),


track_changes(workflow.rules, STATE)


onstart:
    hold_lock(STATE)


onsuccess:
    print_summary()
