"""Every step of docs/tutorial.md, in a copy of the checkout."""

import re
import shlex
import shutil
import subprocess

import pytest
from builds import ROOT, copy_checkout, firmvol, run_example


@pytest.mark.workflow
def test_the_tutorial_does_what_it_says(tmp_path, monkeypatch, capsys):
    environment, names = copy_checkout(tmp_path), {}
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    assert {kind for kind, _ in blocks} == {"sh", "python", "diff", "latex"}
    for kind, text in blocks:
        if kind == "sh":
            for line in text.splitlines():
                firmvol(*shlex.split(line.removeprefix("firmvol ")), env=environment)
        elif kind == "python":
            run_example(text, names, capsys)
        elif kind == "diff":
            name, old, new = text.splitlines()
            code = (file := tmp_path / name.removeprefix("--- ")).read_text()
            file.write_text(code.replace(old[1:], new[1:]))
        elif shutil.which("pdflatex"):
            (tmp_path / "paper.tex").write_text(text)
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
            subprocess.run(command, check=True, capture_output=True)
            assert "newlabel{tab:gourio:table_2}" in (tmp_path / "paper.aux").read_text()
    assert "not built" not in (tmp_path / "study/results/gourio/tables/table_2.csv").read_text()
