"""Running the workflow as a user would, from the checkout or from a scratch copy of it."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
WORKFLOW = ("Snakefile", "config", "envs", "profiles", "resources", "scripts", "src", "workflow")


def firmvol(*arguments, check=True, **options):
    """Run the command; its `stdout` holds both streams."""
    done = subprocess.run(
        [sys.executable, "-m", "firmvol", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **options,
    )
    assert not (check and done.returncode), done.stdout[-4000:]
    return done


def copy_checkout(folder):
    """Copy the workflow, and return an environment in which Python imports the copy."""
    folder.mkdir(exist_ok=True)
    for name in (*WORKFLOW, "pyproject.toml", "README.md", "LICENSE"):
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy2
        copy(ROOT / name, folder / name)
    return {**os.environ, "PYTHONPATH": str(folder / "src")}


def planned_rules(output):
    """The names of the rules in the output of a dry run."""
    return set(re.findall(r"^(?:local)?rule (\w+):", output, flags=re.MULTILINE))


def run_example(example, names, capsys):
    """Run a block of the docs, and hold it to each comment of the form `# prints ...`."""
    exec(example, names)
    printed = capsys.readouterr().out.splitlines()
    for promised in re.findall(r"^print\(.*\)  # prints (.*)", example, flags=re.MULTILINE):
        assert promised in printed, example


def scorecard(path):
    with Path(path).open(encoding="utf-8") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def compile_latex(tables, folder):
    """Typeset these tables in one article, and return pdflatex's log."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    body = "\n\\clearpage\n".join(table.read_text() for table in tables)
    preamble = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (folder / "tables.tex").write_text(f"{preamble}\n{body}\\end{{document}}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout
