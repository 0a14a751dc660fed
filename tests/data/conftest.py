"""Ways to write a small extract and to read it as an input."""

from textwrap import dedent
from types import SimpleNamespace

import pandas as pd
import pytest

from firmvol.data.build import build_input
from firmvol.data.readers.settings import InputSettings


@pytest.fixture
def write(tmp_path):
    """Save indented text as a file, and give its path."""

    def write(name, text):
        path = tmp_path / name
        path.write_text(dedent(text).lstrip("\n"), encoding="utf-8")
        return str(path)

    return write


@pytest.fixture
def read(tmp_path):
    """Build an input table from a file, with the settings of an entry of `inputs`."""

    def read(kind, path, **settings):
        target = tmp_path / "built" / f"{kind}.parquet"
        entry = {"kind": kind, "path": str(path), **settings}
        record, source = build_input(InputSettings.from_config(entry), target)
        dropped = {step["step"]: step["dropped"] for step in record["steps"] if step["dropped"]}
        rows = pd.read_parquet(target)
        assert record["steps"][0]["left"] - sum(dropped.values()) == len(rows)
        return SimpleNamespace(
            rows=rows, dropped=dropped, record=record, source=source, path=target
        )

    return read
