"""Public files: fetched once, checked, and kept with their address, date and checksum."""

import json
import logging
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from firmvol import __version__
from firmvol.errors import InputError
from firmvol.workflow.digests import checksum

MAX_BYTES = 500_000_000
"""The largest public file has 16 MB."""
LONGEST_WAIT = 120.0
Check = Callable[[Path], object]
"""Raises InputError unless the file holds the data."""

log = logging.getLogger("firmvol")


class _Failure(Exception):
    def __init__(self, reason: str, *, retry: bool = True, wait: float = 0.0) -> None:
        super().__init__(reason)
        self.retry, self.wait = retry, wait


@dataclass(frozen=True)
class Download:
    """One public file. `refresh` is a label: a copy kept under another one is fetched again."""

    address: str
    kept: Path
    refresh: str | None = None
    timeout: float = 60.0
    attempts: int = 4
    backoff: float = 2.0

    @classmethod
    def named(cls, name: str, settings: dict[str, Any]) -> "Download":
        """From the config's `downloads`. A name without an address of its own is a FRED series."""
        addresses = settings["addresses"]
        address = addresses.get(name) or addresses["fred"].replace("{id}", name)
        suffix = Path(urlsplit(address).path).suffix.lower()
        file = name + (suffix if suffix in (".zip", ".html") else ".csv")
        patience = {key: settings[key] for key in ("refresh", "timeout", "attempts", "backoff")}
        return cls(address, Path(settings["path"] or "downloads", file), **patience)

    @property
    def record_file(self) -> Path:
        return self.kept.with_name(f"{self.kept.name}.json")

    def record(self) -> dict[str, Any]:
        try:
            return json.loads(self.record_file.read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return {}

    def put_by_hand(self) -> str | None:
        """The checksum of a kept copy that the user supplied, if there is one."""
        if not self.kept.is_file():
            return None
        record, digest = self.record(), checksum(self.kept)
        return digest if record.get("by_hand") or record.get("sha256") != digest else None

    def obtain(self, check: Check) -> dict[str, Any]:
        """Make sure that a good copy is kept, and return its record."""
        record = self.record()
        if self.kept.is_file() and record.get("sha256") != checksum(self.kept):
            check(self.kept)
            return self._save_record(by_hand=True)
        is_stale = self.refresh is not None and record.get("refresh") != self.refresh
        if self.kept.is_file() and record.get("address") == self.address and not is_stale:
            return record
        self._fetch(check)
        return self._save_record(by_hand=False)

    def _fetch(self, check: Check) -> None:
        self.kept.parent.mkdir(parents=True, exist_ok=True)
        partial = self.kept.with_name(f".partial.{self.kept.name}")
        for attempt in range(1, self.attempts + 1):
            try:
                self._receive(partial)
                _verify(partial, check)
                partial.replace(self.kept)
                return
            except _Failure as failure:
                log.warning("Attempt %d at %s: %s", attempt, self.address, failure)
                if attempt == self.attempts or not failure.retry or failure.wait > LONGEST_WAIT:
                    raise InputError(self._advice(str(failure), attempt)) from None
                time.sleep(max(failure.wait, self.backoff * 2 ** (attempt - 1)))
            finally:
                partial.unlink(missing_ok=True)

    def _receive(self, partial: Path) -> None:
        request = urllib.request.Request(
            self.address, headers={"User-Agent": f"firmvol/{__version__}"}
        )
        try:
            # A new opener reads the proxy variables as they are now.
            with urllib.request.build_opener().open(request, timeout=self.timeout) as response:
                _save_body(response, partial, deadline=time.monotonic() + 20 * self.timeout)
        except urllib.error.HTTPError as error:
            with error:
                after = error.headers.get("Retry-After", "")
                raise _Failure(
                    f"the server answered {error.code} ({error.reason})",
                    retry=error.code in (408, 429) or error.code >= 500,
                    wait=float(after) if after.isdigit() else 0.0,
                ) from None
        except urllib.error.URLError as error:
            raise _Failure(f"no connection ({error.reason}); check the network or proxy") from None
        except TimeoutError:
            raise _Failure(f"the server timed out after {self.timeout:g} seconds") from None
        except (HTTPException, ConnectionError):
            raise _Failure("the transfer was cut off") from None
        except OSError as error:
            raise _Failure(str(error)) from None

    def _advice(self, reason: str, attempts: int) -> str:
        earlier = " The earlier copy is untouched." if self.kept.is_file() else ""
        return (
            f"Could not download {self.kept.name} in {attempts} attempt(s): {reason}.{earlier} "
            f"Fetch {self.address} by hand, save it as {self.kept.resolve()} and run again."
        )

    def _save_record(self, *, by_hand: bool) -> dict[str, Any]:
        from firmvol.workflow.store import write_text

        record = {
            "address": self.address,
            "date": datetime.now(UTC).isoformat(timespec="seconds"),
            "sha256": checksum(self.kept),
            "by_hand": by_hand,
            "refresh": self.refresh,
        }
        write_text(self.record_file, json.dumps(record, indent=1) + "\n")
        return record


def _save_body(response: HTTPResponse, partial: Path, deadline: float) -> None:
    size, ending = 0, b""
    with partial.open("wb") as file:
        while piece := response.read1(1 << 20):
            size, ending = size + file.write(piece), (ending + piece)[-100:]
            if size > MAX_BYTES:
                raise _Failure(f"it is over the limit of {MAX_BYTES / 1e6:.0f} MB", retry=False)
            if time.monotonic() > deadline:
                raise _Failure("the transfer was too slow")
    declared = response.headers.get("Content-Length", "")
    if declared.isdigit():
        is_whole = size == int(declared)
    else:  # a chunked body that is cut off raises; a zip that is fails its check
        ends_well = ending.endswith(b"\n") or b"</html>" in ending.lower()
        is_whole = bool(response.chunked) or partial.suffix == ".zip" or ends_well
    if not is_whole:
        raise _Failure(f"the transfer was cut off after {size:,} bytes")


def _verify(partial: Path, check: Check) -> None:
    try:
        check(partial)
    except InputError as error:
        problem = str(error).replace(str(partial), "what the server sent").split(". ")[0]
        raise _Failure(problem.rstrip(".")) from None
