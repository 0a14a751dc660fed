"""`firmvol list`: the targets, with what each builds."""

from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

from firmvol.commands.plans import plan
from firmvol.reporting.exhibits import printed_number


def list_targets() -> None:
    with TemporaryDirectory() as scratch:
        steps = plan(["inputs"], Path(scratch))["targets"]
    papers = defaultdict(list)
    for name, step in steps.items():
        papers[step["paper"]].append(name)
    _show("all", "Everything below, with the scorecard and the report. The default.")
    for paper, names in papers.items():
        if len(names) > 1 and paper not in steps:
            _show(paper, f"The whole paper: {', '.join(names)}.")
        for name in names:
            indent = "  " * (len(names) > 1)
            _show(
                indent + name, f"{steps[name]['about']} Builds {_built(steps[name]['exhibits'])}."
            )
    _show("FILE", "Any one result, such as results/scorecard.csv or a figure's .png.")


def _built(exhibits: list[str]) -> str:
    numbered = [printed_number(name).split() for name in exhibits if printed_number(name)]
    parts = []
    for kind in ("Table", "Figure"):
        numbers = sorted((n for k, n in numbered if k == kind), key=lambda n: (len(n), n))
        parts += [f"{kind.lower()}{'s' * (len(numbers) > 1)} {', '.join(numbers)}"] * bool(numbers)
    own = len(exhibits) - len(numbered)
    return "; ".join(parts + [f"{own} exhibit{'s' * (own > 1)} of our own"] * bool(own))


def _show(name: str, text: str) -> None:
    print(fill(text, 100, initial_indent=f"{name:<22}", subsequent_indent=" " * 22))
