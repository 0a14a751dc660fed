"""Refuse a grid that cannot fit in memory before any of it is allocated."""

import psutil

from firmvol.errors import InputError


def require_memory(n_bytes: float, what: str, remedy: str) -> None:
    """Raise if `what` needs more than the machine's memory; `remedy` names the setting to lower."""
    installed = psutil.virtual_memory().total
    if n_bytes > installed:
        raise InputError(
            f"{what} needs about {n_bytes / 1e9:,.1f} GB, "
            f"and this machine has {installed / 1e9:,.1f} GB. {remedy}"
        )
