"""The lock, the conda environment, the declared dependencies and the imports all agree."""

import ast
import runpy
import sys
import tomllib
from importlib import metadata

import pytest
import yaml
from builds import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

LOCK = (ROOT / "envs" / "requirements.lock").read_text()
CONDA = (ROOT / "envs" / "environment.yaml").read_text()


def imported_packages(*folders):
    for file in (file for folder in folders for file in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_the_conda_environment_is_the_one_made_from_the_lock():
    assert runpy.run_path(ROOT / "envs" / "export.py")["environment"](LOCK) == CONDA


def test_the_tests_run_on_exactly_the_locked_versions():
    for pin in map(Requirement, LOCK.splitlines()):
        (specifier,) = pin.specifier
        assert specifier.operator == "=="
        if pin.marker is None or pin.marker.evaluate():
            assert metadata.version(pin.name) == specifier.version


@pytest.mark.parametrize("listing", ["conda", "pyproject"])
def test_every_import_is_covered(listing):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = {
        "conda": yaml.safe_load(CONDA)["dependencies"][-1]["pip"],
        "pyproject": project["dependencies"],
    }[listing]
    names = {canonicalize_name(Requirement(line).name) for line in listed}
    providers = metadata.packages_distributions()
    for package in set(imported_packages("src", "scripts")) - {"firmvol", *sys.stdlib_module_names}:
        assert names & set(map(canonicalize_name, providers[package])), package
