"""The import directions of docs/architecture.md, and the habits that exact reruns rest on."""

import ast

import pytest
from builds import ROOT

import firmvol
from firmvol.workflow.digests import PACKAGE, CodeDigests

MAY_IMPORT = {
    "numerics": set(),
    "estimators": {"numerics"},
    "measures": {"numerics", "estimators"},
    "models": {"numerics", "estimators"},
    "data": {"numerics", "estimators", "measures", "workflow"},
}
PURE = ["numerics", "estimators", "measures", "models"]
FILES_AND_SETTINGS = {"os", "pathlib", "shutil", "yaml", "pyarrow", "snakemake", "matplotlib"}
DIGESTS = CodeDigests()


def nodes(file):
    return list(ast.walk(ast.parse(file.read_bytes())))


def imported_parts(file):
    """The package's folders that importing `file` loads, as tuples."""
    return {module.relative_to(PACKAGE).parts[:-1] for module in DIGESTS.closure([file])}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    for file in (PACKAGE / layer).rglob("*.py"):
        layers = {parts[0] for parts in imported_parts(file) if parts}
        assert layers <= {layer, *MAY_IMPORT[layer]}, file


def test_no_model_imports_another():
    for file in (PACKAGE / "models").glob("*/**/*.py"):
        models = {
            parts[1] for parts in imported_parts(file) if parts[:1] == ("models",) and parts[1:]
        }
        assert len(models) == 1, file


@pytest.mark.parametrize("layer", PURE)
def test_the_economics_touches_no_file(layer):
    for file in (PACKAGE / layer).rglob("*.py"):
        for node in nodes(file):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None) or node.names[0].name
                assert module.partition(".")[0] not in FILES_AND_SETTINGS, file
            if isinstance(node, ast.Call):
                called = ast.unparse(node.func).rpartition(".")[2]
                assert called not in ("open", "read_csv", "read_parquet", "to_csv", "savez"), file


def test_scripts_hide_nothing_from_the_rerun_check():
    for file in (ROOT / "scripts").rglob("*.py"):
        assert "snakemake.config" not in file.read_text(), file
        for node in nodes(file):
            if isinstance(node, ast.ImportFrom) and node.module == "firmvol":
                assert not {alias.name for alias in node.names} & set(firmvol.__all__), file
