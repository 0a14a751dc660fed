"""`firmvol run`: Snakemake on the packaged workflow, in any folder."""

import json
import os
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from firmvol.errors import InputError
from firmvol.reporting.text import NOT_BUILT
from firmvol.workflow.home import HOME
from firmvol.workflow.summary import PRINTED_BY_CALLER, summary

# Snakemake options with which nothing is built, so that there is nothing to sum up.
_INSPECTS = re.compile(
    r"-[a-z]*n[a-z]*|-[lSD]|--(dry-?run|dag|\w+graph|d3dag|lint|list.*|.*summary|delete.*|unlock)"
)


def run(options: list[str], directory: Path, presets: list[str], configfiles: list[Path]) -> int:
    """Build in `directory`; `options` are targets and Snakemake's own options."""
    if missing := [file for file in configfiles if not file.is_file()]:
        raise InputError(f"There is no config file {missing[0]}. `firmvol init DIR` writes one.")
    directory.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "snakemake", *_with_presets(options, presets)]
    command += ["--snakefile", str(HOME / "Snakefile"), "--directory", str(directory.resolve())]
    if configfiles:
        command += ["--configfile", *(str(file.resolve()) for file in configfiles)]
    try:
        code = subprocess.call(command, env={**os.environ, PRINTED_BY_CALLER: "1"})
    except KeyboardInterrupt:
        print("firmvol: interrupted. The same command resumes the build.", file=sys.stderr)
        return 130
    if code == 0 and not any(map(_INSPECTS.fullmatch, options)):
        print(_not_built(directory) + summary(directory))
    return code


def _not_built(directory: Path) -> str:
    """A line for each reason why the data gave no exhibit, since the build goes on without it."""
    exhibits = defaultdict(list)
    captions = directory.glob("results/*/captions/*.json")
    for caption in sorted(captions, key=lambda file: (file.parent, len(file.name), file.name)):
        note = json.loads(caption.read_text(encoding="utf-8"))["note"]
        if note.startswith(NOT_BUILT):
            exhibits[caption.parts[-3], note.removeprefix(NOT_BUILT)].append(caption.stem)
    return "".join(
        f"Not built from these data: {paper} {', '.join(names)}.\n  {reason}\n"
        for (paper, reason), names in exhibits.items()
    )


def _with_presets(options: list[str], presets: list[str]) -> list[str]:
    """Pass presets as a setting, inside the user's `--config` if there is one: only one counts."""
    if not presets:
        return options
    setting = f"preset=[{','.join(presets)}]"
    for position, option in enumerate(options):
        flag, _, first = option.partition("=")
        if flag in ("--config", "-C"):
            merged = [flag, setting, *filter(None, [first])]
            return [*options[:position], *merged, *options[position + 1 :]]
    return [*options, "--config", setting]
