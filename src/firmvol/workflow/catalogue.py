"""Where results go, and which files each step contributes to the scorecard and the report."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from firmvol.errors import InputError


def figure(paper: str, name: str) -> list[str]:
    """The files of one figure, for a rule's output and then for `save_figure`."""
    drawn = [f"results/{paper}/figures/{name}.{suffix}" for suffix in ("png", "pdf", "csv")]
    return [*drawn, f"results/{paper}/captions/{name}.json"]


def table(paper: str, name: str) -> list[str]:
    """The files of one table, for a rule's output and then for `save_table`."""
    written = [f"results/{paper}/tables/{name}.{suffix}" for suffix in ("csv", "tex")]
    return [*written, f"results/{paper}/captions/{name}.json"]


def findings(paper: str, name: str) -> str:
    """The file in which a script saves our values of published results."""
    return f"results/{paper}/findings/{name}.json"


@dataclass
class Step:
    paper: str
    name: str
    files: list[str]

    @property
    def findings(self) -> list[str]:
        return [file for file in self.files if "/findings/" in file]

    @property
    def scorecards(self) -> list[str]:
        return [f"results/{self.paper}/scorecard_{self.name}.csv"] if self.findings else []


@dataclass
class Catalogue:
    """The steps that the rule files declare. `chosen`, if not empty, limits the default target."""

    chosen: list[str]
    steps: dict[str, Step] = field(default_factory=dict)

    def publish(self, paper: str, step: str, *outputs: Iterable[str] | str) -> list[str]:
        """Declare a step by its rules' outputs, and return all that its target builds."""
        groups = [[group] if isinstance(group, str) else group for group in outputs]
        self.steps[step] = Step(paper, step, [str(file) for group in groups for file in group])
        files = self.steps[step].files + self.steps[step].scorecards
        is_whole_paper = step == paper and bool(self.steps[step].findings)
        return files + ([f"results/{paper}/scorecard.csv"] if is_whole_paper else [])

    def of_paper(self, paper: str) -> list[Step]:
        return [step for step in self.steps.values() if step.paper == paper]

    def in_report(self) -> list[Step]:
        """The chosen steps; a paper's key stands for all of its steps."""
        papers = dict.fromkeys(step.paper for step in self.steps.values())
        if unknown := set(self.chosen) - {*self.steps, *papers}:
            raise InputError(
                f"The setting `steps` names {', '.join(sorted(unknown))}; "
                f"it takes {', '.join(papers | self.steps)}."
            )
        chosen = {
            step.name: step
            for name in self.chosen or self.steps
            for step in self.steps.values()
            if name in (step.name, step.paper)
        }
        return list(chosen.values())

    def finished_papers(self) -> list[str]:
        """The papers whose every step is in the report."""
        left_out = {step.paper for step in self.steps.values() if step not in self.in_report()}
        return sorted({step.paper for step in self.in_report() if step.findings} - left_out)


def files_of(steps: Iterable[Step], folder: str = "") -> list[str]:
    return [file for step in steps for file in step.files if f"/{folder}" in file]


def scorecards_of(steps: Iterable[Step]) -> list[str]:
    return [file for step in steps for file in step.scorecards]
