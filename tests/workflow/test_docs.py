import re

import pytest
from builds import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_library_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs" / "library.md").read_text(), {}
    examples = re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)
    for example in examples:
        exec(example, names)
        printed = capsys.readouterr().out
        for promised in re.findall(r"^print\(.*\)  # prints (.*)", example, flags=re.MULTILINE):
            assert promised in printed.splitlines()
    assert len(examples) > 5


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target
