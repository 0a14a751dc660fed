# The checked config, and the names that every rule file uses.

import atexit
import gc
import os
import shlex
import sys
from pathlib import Path

from firmvol.errors import InputError
from firmvol.workflow.catalogue import Catalogue, figure, files_of, findings, scorecards_of, table
from firmvol.workflow.config import changes, load_config
from firmvol.workflow.lock import hold_lock
from firmvol.workflow.reruns import track_changes
from firmvol.workflow.seeds import Streams
from firmvol.workflow.summary import PRINTED_BY_CALLER, summary

# Building the graph makes many long-lived objects. Searching them for garbage, often and then once
# more on exit, would take a fifth of a run that has nothing to do.
gc.set_threshold(200_000)
atexit.register(gc.freeze)

# Snakemake pastes this path into shell commands unquoted, which fails if it has a space.
if Path(sys.executable).exists():
    sys.executable = shlex.quote(sys.executable)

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


def input_table(name, kind):
    """The Parquet file of the entry `name` of `inputs`, which must be of this kind."""
    if INPUTS.get(name, {}).get("kind") != kind:
        choices = ", ".join(key for key, entry in INPUTS.items() if entry["kind"] == kind)
        sys.exit(f"firmvol: no input of kind {kind} is called {name}; `inputs` has {choices}.")
    return f"results/data/{name}.parquet"


def is_simulated(*names):
    """Whether these inputs all come from the simulated economy, so that TRUTH describes them."""
    return all(INPUTS[name]["source"] == "simulated" for name in names)


def files_to_read(entry):
    """The files behind an input or a macro series. The user's own must already exist."""
    files = locations.files_named(entry)
    for path in files:
        if entry["source"] == "file" and not Path(path).is_file():
            sys.exit(
                f"firmvol: there is no file {path}. Put it there, correct `path` in the config, "
                "or give the entry another `source`, such as simulated for an extract."
            )
    return files


def steps_in_report():
    try:
        return CATALOGUE.in_report()
    except InputError as error:
        sys.exit(f"firmvol: {error}")


def print_summary():
    if PRINTED_BY_CALLER not in os.environ:
        print(summary(Path.cwd()))
