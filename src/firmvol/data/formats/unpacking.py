"""Open a file that may be compressed, and refuse one that is beyond any real use."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any

from firmvol.errors import InputError

MAX_COLUMNS = 100_000
MAX_BYTES = 500e9
MAX_BYTES_AT_ONCE = 8e9
"""For a table read whole into memory."""
MAX_EXPANSION = 200
"""Real tables shrink by a factor of 3 to 30 when compressed."""
_SMALL = 50e6
XLS_MAGIC = b"\xd0\xcf\x11\xe0"


def require_size(path: Path, unpacked: float, limit: float = MAX_BYTES) -> None:
    if unpacked > limit:
        raise InputError(
            f"{path} unpacks to more than the limit of {limit / 1e9:,.0f} GB. "
            "Extract only the columns and years that you need."
        )
    if unpacked > max(_SMALL, MAX_EXPANSION * path.stat().st_size):
        raise InputError(
            f"{path} unpacks to more than {MAX_EXPANSION} times its size, the limit. "
            "If it really is a table, unpack it yourself and name the unpacked file."
        )


def require_width(path: Path, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{path} has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. "
            "Keep only the columns that you need."
        )


@contextmanager
def unpacked(path: Path, limit: float = MAX_BYTES) -> Iterator[tuple[IO[bytes], str]]:
    """Yield the table's bytes and its own suffix, such as ".csv" for `firms.csv.gz`."""
    if not path.is_file():
        raise InputError(f"{path} is not a file. Check the path and its spelling.")
    with as_input_error(path), path.open("rb") as raw:
        require_size(path, path.stat().st_size, limit)
        magic = raw.peek(4)[:4]
        if magic[:2] == b"\x1f\x8b":
            name = path.stem if path.suffix.lower() == ".gz" else path.name
            yield _limited(gzip.GzipFile(fileobj=raw), path, limit), Path(name).suffix.lower()
        elif magic == b"PK\x03\x04":
            with zipfile.ZipFile(raw) as archive:
                require_size(path, sum(item.file_size for item in archive.filelist), limit)
                if "xl/workbook.xml" in archive.namelist():
                    yield raw, ".xlsx"
                else:
                    member = _only_table(archive, path)
                    yield archive.open(member), PurePosixPath(member).suffix.lower()
        elif magic == XLS_MAGIC:
            yield raw, ".xls"
        else:
            # Many sites export delimited text under the ending .xls.
            yield raw, ".txt" if path.suffix.lower() == ".xls" else path.suffix.lower()


@contextmanager
def as_input_error(path: Path) -> Iterator[None]:
    try:
        yield
    except (EOFError, zipfile.BadZipFile, gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"{path} is damaged or cut off ({error}). Fetch it again.") from None
    except PermissionError:
        raise InputError(f"{path} may not be read. Check its permissions.") from None


def _only_table(archive: zipfile.ZipFile, path: Path) -> str:
    members = [
        name
        for name in archive.namelist()
        if not name.endswith("/")
        and not PurePosixPath(name).name.lower().startswith((".", "readme"))
    ]
    if len(members) != 1:
        raise InputError(
            f"{path} should hold one table but holds {len(members)} files "
            f"({', '.join(members[:5])}). Unpack it and name the one to read."
        )
    if archive.getinfo(members[0]).flag_bits & 1:
        raise InputError(f"{path} needs a password. Unpack it and name the unpacked file.")
    return members[0]


def _limited(stream: gzip.GzipFile, path: Path, limit: float) -> IO[bytes]:
    """Gzip does not declare its size, so it is checked as it is read."""

    class Limited(io.RawIOBase):
        def readable(self) -> bool:
            return True

        def seekable(self) -> bool:
            return True

        def seek(self, offset: int, whence: int = 0) -> int:
            return stream.seek(offset, whence)

        def readinto(self, buffer: Any) -> int:
            data = stream.read(min(len(buffer), 1 << 22))
            buffer[: len(data)] = data
            require_size(path, stream.tell(), limit)
            return len(data)

    return io.BufferedReader(Limited(), 1 << 20)
