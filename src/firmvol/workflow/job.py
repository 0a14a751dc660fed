"""What every script runs inside: a log, progress reports, a thread limit, and plain errors."""

import logging
import os
import sys
import textwrap
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from operator import length_hint
from typing import Any, TypeVar

from firmvol.errors import FirmvolError

Item = TypeVar("Item")
SECONDS_BETWEEN_REPORTS = 15.0

log = logging.getLogger("firmvol")


@contextmanager
def job(snakemake: Any) -> Iterator[logging.Logger]:
    """Send logging and warnings to the rule's log, and print a user's error without a traceback."""
    reporter = _Reporter(snakemake.rule)
    # Replaces Snakemake's handlers, which would print every record.
    logging.basicConfig(
        handlers=[logging.FileHandler(snakemake.log[0], mode="w", encoding="utf-8"), reporter],
        format="%(asctime)s %(levelname)s %(message)s",
        force=True,
    )
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    _limit_numba_threads(snakemake.threads)
    log.info("Started")
    threading.Thread(target=reporter.report, daemon=True).start()
    try:
        yield log
    except FirmvolError as error:
        log.error("%s", error)
        sys.exit(f"\nfirmvol: {error}\n")
    except Exception:
        log.exception("Unexpected failure")
        raise
    finally:
        reporter.finished.set()
    log.info("Finished in %.1f CPU seconds, imports included", time.process_time())


class _Reporter(logging.Handler):
    """While a job runs long, prints its latest log line now and then."""

    def __init__(self, rule: str) -> None:
        super().__init__()
        self.finished = threading.Event()
        self._rule, self._latest = rule, ""

    def emit(self, record: logging.LogRecord) -> None:
        self._latest = textwrap.shorten(record.getMessage(), 100)

    def report(self) -> None:
        start = time.monotonic()
        while not self.finished.wait(SECONDS_BETWEEN_REPORTS):
            print(
                f"{self._rule}, {time.monotonic() - start:.0f} s: {self._latest}", file=sys.stderr
            )


def _limit_numba_threads(threads: int) -> None:
    """Snakemake limits BLAS to the rule's threads, but not numba."""
    if numba := sys.modules.get("numba"):
        numba.set_num_threads(min(threads, numba.config.NUMBA_NUM_THREADS))
    else:
        os.environ["NUMBA_NUM_THREADS"] = str(threads)


def progress(items: Iterable[Item], what: str, total: int | None = None) -> Iterator[Item]:
    """Log each turn of a long loop, and on a terminal draw a bar."""
    total = total or length_hint(items)
    if sys.stderr.isatty():
        from tqdm import tqdm

        items = tqdm(items, desc=what, total=total or None, delay=2, leave=False)
    for turn, item in enumerate(items, start=1):
        log.info("%s: %d%s", what, turn, f" of {total}" if total else "")
        yield item
