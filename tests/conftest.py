"""Fixtures that locate the reference material kept beside the checkout."""

import json
import os
from pathlib import Path

import pytest

from firmvol.workflow.digests import use_fresh_numba_cache

ROOT = Path(__file__).resolve().parents[1]

# One BLAS thread per test worker; more only compete for the same cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
use_fresh_numba_cache(ROOT / ".numba_cache")


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the open data and oracles in ../shared are not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def oracles(shared):
    """Reference outputs of outside software, by case name."""
    return json.loads((shared / "oracles" / "expected.json").read_text())["cases"]
