"""Walk through a daily stock table of any size in bounded memory."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq


def stock_batches(path: str | Path, columns: list[str] | None = None) -> Iterator[pd.DataFrame]:
    """Yield about a million rows at a time, each batch holding the whole history of its stocks.

    A stock's rows are adjacent and in order of date. `stock` and `firm` are categorical, with the
    batch's own categories.
    """
    with pq.ParquetFile(path) as file:
        for group in range(file.num_row_groups):
            yield file.read_row_group(group, columns, use_threads=False).to_pandas()
