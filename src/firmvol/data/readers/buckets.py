"""Regroup a stream of rows by stock on disk, so that no order and no size is assumed."""

from collections.abc import Iterator
from pathlib import Path
from zlib import crc32

import numpy as np
import pandas as pd

BUCKETS = 256
BATCH_ROWS = 1_000_000


class StockBuckets:
    """Rows go to one of many scratch files by a hash of their stock, and come back by file.

    Each row is written once and read once, so time is linear in rows. The batches are the same
    whatever the order in which the rows came.
    """

    def __init__(self, folder: Path) -> None:
        self._files = [folder / f"{number}.rows" for number in range(BUCKETS)]
        self._rows = np.zeros(BUCKETS, dtype=np.int64)
        self._codes: dict[str, dict[str, int]] = {}
        self._record = np.dtype([])

    def add(self, rows: pd.DataFrame) -> None:
        """Store numbers and dates as they are, and text as codes."""
        if rows.empty:
            return
        encoded = pd.DataFrame({name: self._encoded(rows[name]) for name in rows}, rows.index)
        records = np.asarray(encoded.rename_axis("row").to_records())
        self._record = records.dtype
        codes, stocks = pd.factorize(rows["stock"])
        buckets = np.array([crc32(stock.encode()) % BUCKETS for stock in stocks], np.int16)[codes]
        counts = np.bincount(buckets, minlength=BUCKETS)
        pieces = np.split(records.take(buckets.argsort(kind="stable")), counts.cumsum())
        for bucket in np.flatnonzero(counts):
            with self._files[bucket].open("ab") as file:
                file.write(pieces[bucket].tobytes())
        self._rows += counts

    def batches(self) -> Iterator[pd.DataFrame]:
        """Whole stocks, sorted by stock and date and indexed as they were when added."""
        filled = np.flatnonzero(self._rows)
        batch_of = (self._rows.cumsum() - self._rows)[filled] // BATCH_ROWS
        for batch in np.unique(batch_of):
            files = [self._files[bucket] for bucket in filled[batch_of == batch]]
            records = np.concatenate([np.fromfile(file, self._record) for file in files])
            rows = pd.DataFrame(records).set_index("row")
            for name, codes in self._codes.items():
                text = pd.Categorical.from_codes(rows[name], list(codes)).remove_unused_categories()
                rows[name] = text.reorder_categories(sorted(text.categories))
            yield rows.sort_values(["stock", "date"])

    def _encoded(self, values: pd.Series) -> np.ndarray:
        if not isinstance(values.dtype, pd.StringDtype):
            return values.to_numpy()
        known = self._codes.setdefault(str(values.name), {})
        codes, distinct = pd.factorize(values)
        numbers = [known.setdefault(text, len(known)) for text in distinct]
        return np.array([*numbers, -1], dtype=np.int32)[codes]
