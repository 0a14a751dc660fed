"""`firmvol init`: a folder with a commented config for one's own data."""

import shlex
from pathlib import Path

from firmvol.errors import InputError
from firmvol.workflow.home import HOME

IGNORED = """\
# Licensed extracts, and the firm-level results made from them, must stay out of git.
data/
downloads/
results/
.snakemake/
"""


def init(directory: Path) -> None:
    """Write `config.yaml`, an empty `data/` and a `.gitignore`. Nothing is ever overwritten."""
    config, ignore = directory / "config.yaml", directory / ".gitignore"
    if config.exists():
        raise InputError(f"{config} already exists and was left as it is. Name another folder.")
    try:
        (directory / "data").mkdir(parents=True, exist_ok=True)
        config.write_bytes((HOME / "resources" / "starter.yaml").read_bytes())
        if ignore.exists():
            print(f"{ignore} was left as it is: make sure that it lists data/ and results/.")
        else:
            ignore.write_text(IGNORED, encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write in {directory}: {error.strerror}.") from None
    print(f"Wrote {config}. Put your files in {directory / 'data'} and name them in it. Then:")
    print(f"  cd {shlex.quote(str(directory))}")
    print("  firmvol check --configfile config.yaml")
    print("  firmvol run --configfile config.yaml")
