# The checked config, and the names that every rule file uses.

import os
import sys
from pathlib import Path

from firmvol.errors import InputError
from firmvol.workflow.catalogue import Catalogue, figure, files_of, findings, scorecards_of, table
from firmvol.workflow.config import changes, load_config
from firmvol.workflow.lock import hold_lock
from firmvol.workflow.reruns import track_changes
from firmvol.workflow.seeds import Streams
from firmvol.workflow.summary import PRINTED_BY_CALLER, summary

HOME = Path(workflow.basedir)
STATE = Path(".snakemake", "firmvol")
ENVIRONMENT = str(HOME / "envs" / "environment.yaml")

# Snakemake's own merge forgets which file set a path, so the layers are merged again.
try:
    checked = load_config(workflow.overwrite_configfiles, workflow.config_settings.config, HOME)
except InputError as error:
    sys.exit(f"firmvol: {error}")
config.clear()
config.update(checked)

CATALOGUE = Catalogue(chosen=config["steps"])
publish = CATALOGUE.publish
stream = Streams(config["seed"])


def macro(*names):
    """Inputs for the named macro series, by name: use as `**macro("gdp", "cpi")`."""
    if unknown := [name for name in names if name not in config["macro"]]:
        sys.exit(f"firmvol: no macro series is called {unknown[0]}; add it under `macro`.")
    return {name: f"results/data/macro/{name}.parquet" for name in names}


def user_file(settings):
    """The file that an input's settings name, if any, as a list for a rule's inputs."""
    path = settings.get("path")
    if path and not Path(path).is_file():
        sys.exit(
            f"firmvol: there is no file {path}. Put it there, or correct `path` in the config."
        )
    return [path] if path else []


def steps_in_report():
    try:
        return CATALOGUE.in_report()
    except InputError as error:
        sys.exit(f"firmvol: {error}")


def print_summary():
    if PRINTED_BY_CALLER not in os.environ:
        print(summary(Path.cwd()))
