import os
import subprocess
import sys

import pytest

from firmvol.workflow.digests import CodeDigests, use_fresh_numba_cache


@pytest.fixture
def package(tmp_path):
    files = {
        "toy/__init__.py": "",
        "toy/model/__init__.py": "",
        "toy/model/outer.py": (
            "from numba import njit\nfrom ..inner import inner\n"
            "@njit(cache=True)\ndef outer():\n    return inner()\n"
        ),
        "toy/inner.py": "from numba import njit\n@njit(cache=True)\ndef inner():\n    return 1\n",
        "toy/unrelated.py": "",
        "script.py": "if True:\n    from toy.model import outer\nprint(outer.outer())\n",
    }
    for name, code in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(code)
    return tmp_path / "toy"


@pytest.mark.parametrize(
    ("file", "added", "matters"),
    [
        ("inner.py", "x = 1", True),
        ("model/__init__.py", "x = 1", True),
        ("inner.py", "\n\n# a comment", False),
        ("unrelated.py", "x = 1", False),
    ],
)
def test_a_digest_follows_imports_and_ignores_comments(package, file, added, matters):
    def digest():
        digests = CodeDigests(package, memo=package.parent / "memo.json")
        value = digests.of(package.parent / "script.py")
        digests.remember()
        return value

    before = digest()
    with (package / file).open("a") as module:
        module.write(added)
    assert (digest() != before) == matters


def test_numba_serves_stale_code_unless_its_cache_is_renamed(package, monkeypatch):
    def result():
        command = [sys.executable, "-B", "script.py"]
        return subprocess.check_output(command, cwd=package.parent, text=True).strip()

    monkeypatch.setenv("NUMBA_CACHE_DIR", os.environ["NUMBA_CACHE_DIR"])
    use_fresh_numba_cache(package.parent / "cache", CodeDigests(package))
    assert result() == "1"
    inner = package / "inner.py"
    inner.write_text(inner.read_text().replace("return 1", "return 2"))
    assert result() == "1"
    use_fresh_numba_cache(package.parent / "cache", CodeDigests(package))
    assert result() == "2"
