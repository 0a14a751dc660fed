"""Give every rule the params that make Snakemake rerun it exactly when it must."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from firmvol.workflow.digests import CodeDigests, fingerprint, use_fresh_numba_cache


def track_changes(rules: Iterable[Any], state: Path) -> None:
    """Add to each script rule a digest of its code and of the input files that no rule builds."""
    digests = CodeDigests(memo=state / "digests.json")
    for rule in rules:
        if rule.script:
            script = Path(str(rule.basedir), rule.script).resolve()
            rule.set_params(
                code_digest=digests.of(script), file_digests=partial(_file_digests, rule)
            )
    use_fresh_numba_cache(state / "numba", digests)
    digests.remember()


def _file_digests(rule: Any, wildcards: Any) -> list[str]:
    files = rule.expand_input(dict(wildcards.items()))[0]
    return [fingerprint(str(file)) for file in files if Path(str(file)).is_absolute()]
