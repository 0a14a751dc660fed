"""What every script runs inside: a log, a thread limit, and plain error messages."""

import logging
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from firmvol.errors import FirmvolError

Item = TypeVar("Item")


@contextmanager
def job(snakemake: Any) -> Iterator[logging.Logger]:
    """Send logging and warnings to the rule's log, and print a user's error without a traceback."""
    # Replaces Snakemake's handlers, which would print every record.
    logging.basicConfig(
        handlers=[logging.FileHandler(snakemake.log[0], mode="w", encoding="utf-8")],
        format="%(asctime)s %(levelname)s %(message)s",
        force=True,
    )
    logging.captureWarnings(True)
    log = logging.getLogger("firmvol")
    log.setLevel(logging.INFO)
    _limit_numba_threads(snakemake.threads)
    log.info("Rule %s started", snakemake.rule)
    try:
        yield log
    except FirmvolError as error:
        log.error("%s", error)
        sys.exit(f"\nfirmvol: {error}\n")
    except Exception:
        log.exception("Unexpected failure")
        raise
    log.info("Finished in %.1f CPU seconds, imports included", time.process_time())


def _limit_numba_threads(threads: int) -> None:
    """Snakemake limits BLAS to the rule's threads, but not numba."""
    if numba := sys.modules.get("numba"):
        numba.set_num_threads(min(threads, numba.config.NUMBA_NUM_THREADS))
    else:
        os.environ["NUMBA_NUM_THREADS"] = str(threads)


def progress(items: Iterable[Item], what: str, total: int | None = None) -> Iterable[Item]:
    """A progress bar for a long loop; without a terminal, a line every ten seconds."""
    from tqdm import tqdm

    interval = 0.5 if sys.stderr.isatty() else 10
    return tqdm(items, desc=what, total=total, delay=2, mininterval=interval, leave=False)
