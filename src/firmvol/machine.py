"""How much memory this process may use."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import psutil


@cache
def memory_limit(root: Path = Path("/")) -> int:
    """In bytes: the machine's memory, or less under a container's or a scheduler's limit."""
    return min([psutil.virtual_memory().total, *_control_group_limits(root)])


def _control_group_limits(root: Path) -> Iterator[int]:
    """Those of the process's group and of each group above it, in either of Linux's layouts."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        folder, file = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
        if not controllers or "memory" in controllers.split(","):
            own = Path(group.lstrip("/"))
            for place in (own, *own.parents):
                limit = _text(root / "sys/fs/cgroup" / folder / place / file).strip()
                if limit.isdigit():
                    yield int(limit)


def _text(file: Path) -> str:
    try:
        return file.read_text()
    except OSError:
        return ""
