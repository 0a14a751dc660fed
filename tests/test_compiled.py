import ast
import os
import subprocess
import sys

from firmvol.workflow.digests import PACKAGE

HEAD = "from firmvol.compiled import njit\n"
INNER = HEAD + "@njit(cache=True)\ndef inner():\n    return 1\n"
OUTER = HEAD + "from inner import inner\n@njit(cache=True)\ndef outer():\n    return inner()\n"


def test_an_edit_to_a_callee_in_another_file_is_not_ignored(tmp_path):
    def result():
        code = "from outer import outer; print(outer(), len(outer.stats.cache_hits))"
        environment = {**os.environ, "NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(tmp_path / "c")}
        command = [sys.executable, "-B", "-c", code]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    (tmp_path / "outer.py").write_text(OUTER)
    (tmp_path / "inner.py").write_text(INNER)
    assert [result(), result()] == ["1 0", "1 1"]
    (tmp_path / "inner.py").write_text(INNER.replace("return 1", "return 2"))
    assert result() == "2 0"


def test_the_library_compiles_nothing_past_that_cache():
    for file in set(PACKAGE.rglob("*.py")) - {PACKAGE / "compiled.py"}:
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module == "numba":
                assert not {alias.name for alias in node.names} & {"jit", "njit"}, file
            if isinstance(node, ast.Attribute):
                assert ast.unparse(node) not in ("numba.jit", "numba.njit"), file
