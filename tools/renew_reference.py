"""Copy a finished build into resources/reference: `python tools/renew_reference.py DIR`.

The build's preset decides where it goes: none, `public` or `quick`.
"""

import json
import shutil
import sys
from pathlib import Path

from firmvol.commands.revisions import describe_inputs
from firmvol.commands.verify import REFERENCE


def renew(directory: Path) -> None:
    results = directory / "results"
    manifest = json.loads((results / "manifest.json").read_bytes())
    if manifest["outdated"] or len(presets := manifest["config"]["preset"]) > 1:
        sys.exit(f"{results} is not a whole, current build with at most one preset.")
    folder = REFERENCE.joinpath(*presets)
    for former in folder.glob("*/tables"):
        shutil.rmtree(former)
    # Of the preset quick only the scorecard is kept: it is for noticing drift, not for reading.
    tables = [] if presets == ["quick"] else list(results.glob("*/tables/*.csv"))
    for file in [results / "scorecard.csv", *tables]:
        copy = folder / file.relative_to(results)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    if presets == ["public"]:
        (folder / "inputs.json").write_text(json.dumps(describe_inputs(directory), indent=1) + "\n")
    elif not presets:
        (folder / "settings.json").write_text(json.dumps(manifest["config"], indent=1) + "\n")


if __name__ == "__main__":
    renew(Path(sys.argv[1]))
