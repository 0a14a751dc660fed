"""Downloads that failed: the hosts given up on, the stand-in file, and one message for all."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from firmvol.errors import InputError
from firmvol.provenance import NOT_DOWNLOADED

_MARK = b"firmvol: not downloaded\n"


@dataclass(frozen=True)
class NotFetched:
    """A file to fetch by hand from `address`, and to save as `kept`."""

    address: str
    kept: str
    reason: str

    def as_text(self) -> str:
        """What the build holds in the file's place, so that it can go on without the data."""
        return _MARK.decode() + json.dumps(asdict(self)) + "\n"

    @classmethod
    def at(cls, path: str | Path) -> "NotFetched | None":
        with Path(path).open("rb") as file:
            return cls(**json.load(file)) if file.read(len(_MARK)) == _MARK else None


class DownloadError(InputError):
    def __init__(self, file: NotFetched) -> None:
        super().__init__(
            f"Could not download {Path(file.kept).name}: {file.reason}. "
            f"Fetch {file.address} by hand, save it as {file.kept} and run again."
        )
        self.file = file


def lacking(paths: Iterable[str | Path]) -> str:
    """Words for an exhibit's source line if one of these files was not downloaded."""
    files = (NotFetched.at(path) for path in paths if Path(path).is_file())
    names = [Path(file.kept).name for file in files if file]
    return f"no {' or '.join(names)}, {NOT_DOWNLOADED}" if names else ""


def by_hand(files: Iterable[NotFetched]) -> str:
    """One message for everything that must be fetched by hand; empty if there is nothing."""
    lines = [f"  {f.address}\n    as {f.kept}\n    ({f.reason})" for f in dict.fromkeys(files)]
    lead = (
        f"{len(lines)} file(s) could not be downloaded, so what needs them was not built. "
        "Run again to retry, or first fetch each by hand and save it:"
    )
    return "\n".join([lead, *lines]) if lines else ""
