"""Refuse a grid that cannot fit in memory before any of it is allocated."""

from firmvol.errors import TooLargeError
from firmvol.machine import memory_limit


def require_memory(n_bytes: float, what: str, remedy: str) -> None:
    """Raise if `what` needs more memory than there is; `remedy` names the setting to lower."""
    installed = memory_limit()
    if n_bytes > installed:
        raise TooLargeError(
            f"{what} needs about {n_bytes / 1e9:,.1f} GB, "
            f"and this machine or container has {installed / 1e9:,.1f} GB. {remedy}"
        )
