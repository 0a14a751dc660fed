"""Which inputs come from the SEC's filings. The Snakefile imports this: keep it light."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from firmvol.data import locations
from firmvol.data.public.downloads import SEC_ARCHIVES, Download
from firmvol.errors import InputError
from firmvol.provenance import Source

SOURCE = Source("stand-in", "firms' XBRL filings (US Securities and Exchange Commission)")
Entry = dict[str, Any]
_ENDS = 65536


@dataclass(frozen=True)
class Filings:
    """The files that one or more inputs share, and the `folder` for what is made of them.

    If the two are downloaded, `notes` are the files in which the build notes how that went.
    """

    path: str
    submissions_path: str | None
    folder: str
    notes: list[str] = field(default_factory=list)

    @property
    def outputs(self) -> dict[str, str]:
        return outputs_in(self.folder)

    @property
    def inputs(self) -> list[str]:
        return self.notes or [path for path in (self.path, self.submissions_path) if path]


def outputs_in(folder: str) -> dict[str, str]:
    tables = {kind: f"{folder}/{kind}.parquet" for kind in ("annual", "quarterly")}
    return tables | {"record": f"{folder}/record.json"}


def is_filings(name: str, entry: Entry) -> bool:
    """Whether this entry of `inputs` means the SEC's company facts."""
    if entry.get("kind", name) not in ("annual", "quarterly"):
        return False
    if entry["source"] != "file":
        return entry["source"] == "download"
    return bool(entry.get("submissions_path")) or _holds_filings(Path(entry["path"]))


def with_filings(
    inputs: dict[str, Entry], downloads: Entry, folder: str | Path = locations.FOLDER
) -> tuple[dict[str, Entry], dict[str, Filings]]:
    """`inputs`, with those from filings turned to the tables made of them; and those filings.

    Inputs with the same files share one reading of them, which is named after the first.
    """
    entries, filings = dict(inputs), {}
    shared: dict[tuple[str, str | None], Filings] = {}
    for name, entry in inputs.items():
        if not is_filings(name, entry):
            if entry.get("submissions_path"):
                raise InputError(
                    f"inputs.{name} sets submissions_path, which is only for annual and quarterly "
                    "accounts from the SEC."
                )
            continue
        kept = _kept(name, entry, downloads, folder)
        path, submissions = kept or (entry["path"], entry.get("submissions_path"))
        if (path, submissions) not in shared:
            filings[name] = Filings(path, submissions, f"{folder}/sec/{name}", list(kept.values()))
            shared[path, submissions] = filings[name]
        made = shared[path, submissions].outputs
        own = {key: value for key, value in entry.items() if key != "submissions_path"}
        table = made[entry.get("kind", name)]
        place = {"source": "file", "path": table, "filings_path": made["record"]}
        entries[name] = {"data": SOURCE.kind, "credit": SOURCE.text} | own | place
    return entries, filings


def require_reachable(filings: Filings, downloads: Entry) -> None:
    """Refuse, before any work, a file that is not there or a download without a contact."""
    if filings.notes:
        for name in SEC_ARCHIVES:
            Download.named(name, downloads).require_contact()
    elif missing := [path for path in filings.inputs if not Path(path).exists()]:
        raise InputError(
            f"There is no file {missing[0]}. Put it there, correct its path in the config, or "
            "give the input `source: download`."
        )


def _kept(name: str, entry: Entry, downloads: Entry, folder: str | Path) -> dict[str, str]:
    if entry["source"] != "download":
        return {}
    if unused := [key for key in ("path", "submissions_path") if entry.get(key)]:
        raise InputError(f"inputs.{name} sets {unused[0]}, which needs `source: file`.")
    return {
        str(Download.named(archive, downloads).kept): locations.downloaded(archive, folder)
        for archive in SEC_ARCHIVES
    }


def _holds_filings(path: Path) -> bool:
    """A zip lists its members at both ends, so that even a cut-off one is known."""
    if path.is_dir():
        return any(path.rglob("*.json"))
    if path.name.lower() == "companyfacts.zip":
        return True
    if not path.is_file() or path.suffix.lower() not in (".zip", ".json"):
        return False
    with path.open("rb") as file:
        ends = file.read(_ENDS)
        file.seek(max(path.stat().st_size - _ENDS, 0))
        ends += file.read()
    return bool(re.search(rb'CIK\d{10}\.json|"facts"\s*:', ends))
