"""The record of what a build was made from."""

import platform
import re
from importlib import metadata
from pathlib import Path
from typing import Any

from firmvol import __version__
from firmvol.workflow.config import Config, input_files
from firmvol.workflow.digests import checksum

FORMAT_VERSION = 1


def manifest(config: Config, seeds: dict[str, int], code: str, tables: list[str]) -> dict[str, Any]:
    """Versions, settings, seeds, and checksums of the user's files and of the input `tables`."""
    named = [file for file in input_files(config) if Path(file).is_file()]
    return {
        "format_version": FORMAT_VERSION,
        "firmvol": __version__,
        "code_digest": code,
        "python": platform.python_version(),
        "packages": {name: metadata.version(name) for name in _dependencies()},
        "config": config,
        "seeds": seeds,
        "input_checksums": {file: checksum(file) for file in (*named, *tables)},
    }


def _dependencies() -> list[str]:
    required = [line for line in metadata.requires("firmvol") or [] if "extra ==" not in line]
    return [re.split(r"[^\w.-]", line)[0] for line in required]
