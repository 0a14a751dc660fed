"""One attempt to receive one file over HTTP."""

import time
import urllib.error
import urllib.request
from http.client import HTTPException, HTTPResponse
from pathlib import Path

from firmvol import __version__

MAX_BYTES = 500_000_000
"""The largest public file has 16 MB."""
AGENT = f"Python-urllib/{urllib.request.__version__} firmvol/{__version__}"  # type: ignore[attr-defined]
"""FRED leaves an agent unanswered unless it starts with a library that it knows."""


class Failure(Exception):
    """`retry` if another attempt may help; `of_host` if the host's other files would fail too."""

    def __init__(
        self, reason: str, *, retry: bool = True, wait: float = 0.0, of_host: bool = False
    ) -> None:
        super().__init__(reason)
        self.retry, self.wait, self.of_host = retry, wait, of_host


def receive(address: str, partial: Path, timeout: float) -> None:
    """Save the body at `partial`, or raise Failure. `timeout` is in seconds of silence."""
    request = urllib.request.Request(address, headers={"User-Agent": AGENT})
    try:
        # A new opener reads the proxy variables as they are now.
        with urllib.request.build_opener().open(request, timeout=timeout) as response:
            _save_body(response, partial, deadline=time.monotonic() + 40 * timeout)
    except urllib.error.HTTPError as error:
        with error:
            after = error.headers.get("Retry-After", "")
            is_busy = error.code in (408, 429) or error.code >= 500
            raise Failure(
                f"the server answered {error.code} ({error.reason})",
                retry=is_busy,
                wait=float(after) if after.isdigit() else 0.0,
                of_host=is_busy or error.code == 403,
            ) from None
    except urllib.error.URLError as error:
        reason = f"no connection ({error.reason}); check the network or proxy"
        raise Failure(reason, of_host=True) from None
    except TimeoutError:
        raise Failure(f"the server timed out after {timeout:g} seconds", of_host=True) from None
    except (HTTPException, ConnectionError):
        raise Failure("the transfer was cut off", of_host=not partial.exists()) from None
    except OSError as error:
        raise Failure(str(error)) from None


def _save_body(response: HTTPResponse, partial: Path, deadline: float) -> None:
    size, ending = 0, b""
    with partial.open("wb") as file:
        while piece := response.read1(1 << 20):
            size, ending = size + file.write(piece), (ending + piece)[-100:]
            if size > MAX_BYTES:
                raise Failure(f"it is over the limit of {MAX_BYTES / 1e6:.0f} MB", retry=False)
            if time.monotonic() > deadline:
                raise Failure("the transfer was too slow", of_host=True)
    declared = response.headers.get("Content-Length", "")
    if declared.isdigit():
        is_whole = size == int(declared)
    else:  # a chunked body that is cut off raises; a binary file that is fails its check
        ends_well = ending.endswith(b"\n") or b"</html>" in ending.lower()
        is_whole = bool(response.chunked) or partial.suffix in (".zip", ".xls") or ends_well
    if not is_whole:
        raise Failure(f"the transfer was cut off after {size:,} bytes")
