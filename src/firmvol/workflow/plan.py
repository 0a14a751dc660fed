"""Tell `firmvol list` and `firmvol sweep` what the graph holds, and check the targets' names."""

import atexit
import difflib
import json
import os
import sys
from contextlib import chdir
from pathlib import Path
from typing import Any

from firmvol.workflow.catalogue import Catalogue, files_of
from firmvol.workflow.reruns import script_of

PLAN_FILE = "FIRMVOL_PLAN_FILE"
"""Where a dry run leaves its plan, if this variable is set."""


def check_targets(workflow: Any, catalogue: Catalogue) -> None:
    """Exit with a suggestion if a target is no rule's name and no rule's file."""
    names = [rule.name for rule in workflow.rules]
    for target in map(str, getattr(workflow.dag_settings, "targets", ())):
        path = os.path.relpath(target)
        if target in names or any(rule.is_producer(path) for rule in workflow.rules):
            continue
        if not Path(target).exists():
            known = [*_target_rules(workflow), *files_of(catalogue.steps.values())]
            close = difflib.get_close_matches(target, known, n=1)
            hint = f" Did you mean {close[0]}?" if close else ""
            sys.exit(f"firmvol: there is no target {target}.{hint} `firmvol list` shows them all.")


def leave_plan(workflow: Any, catalogue: Catalogue) -> None:
    if PLAN_FILE in os.environ:
        atexit.register(_write_plan, workflow, catalogue, Path.cwd())


def _write_plan(workflow: Any, catalogue: Catalogue, folder: Path) -> None:
    if workflow.scheduler is None:
        return
    with chdir(folder):
        jobs = [job for level in workflow.dag.toposorted() for job in level if job.rule.script]
        plan = {"targets": _targets(workflow, catalogue), "jobs": list(map(_job, jobs))}
    Path(os.environ[PLAN_FILE]).write_text(json.dumps(plan, default=str), encoding="utf-8")


def _target_rules(workflow: Any) -> dict[str, Any]:
    return {rule.name: rule for rule in workflow.rules if not rule.output}


def _targets(workflow: Any, catalogue: Catalogue) -> dict[str, dict[str, Any]]:
    """Each step with its paper, its exhibits, and the comment that opens its rule file."""
    rules = _target_rules(workflow)
    return {
        name: {
            "paper": step.paper,
            "about": Path(rules[name].snakefile).read_text("utf-8").partition("\n")[0].strip("# "),
            "exhibits": [Path(file).stem for file in files_of([step], "captions/")],
        }
        for name, step in catalogue.steps.items()
        if name in rules
    }


def _job(job: Any) -> dict[str, Any]:
    """A job as plain data; `output` keeps the rule's wildcards, which its script may read."""
    limits = {key: job.rule.resources.get(key) for key in ("mem_mb", "runtime")}
    return {
        "rule": job.rule.name,
        "script": script_of(job.rule),
        "wildcards": dict(job.wildcards_dict or {}),
        "input": _by_name(job.input),
        "output": _by_name(job.rule.output),
        "made": [str(file) for file in job.output],
        "params": dict(job.params.items()),
        "threads": job.threads,
        "resources": {key: job.resources[key] for key, own in limits.items() if own is not None},
        "priority": job.rule.priority,
        "is_local": job.rule.workflow.is_local(job.rule),
    }


def _by_name(files: Any) -> dict[str, str | list[str]]:
    return {
        name: str(file) if isinstance(file, str) else [str(each) for each in file]
        for name, file in files.items()
    }
