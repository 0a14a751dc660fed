"""Stand in for an exhibit that the user's data cannot support, saying what it needs."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, replace

import pandas as pd

from firmvol.reporting.exhibits import Caption, ExhibitFiles
from firmvol.reporting.tables import save_table
from firmvol.reporting.text import NOT_BUILT


@dataclass(frozen=True)
class Missing:
    """An exhibit that could not be computed; `reason` is that of an `Outcome`."""

    caption: Caption
    reason: str

    def save(self, files: Iterable[str]) -> None:
        save_missing(files, self.caption, self.reason)


def save_missing(files: Iterable[str], caption: Caption, reason: str) -> None:
    """Write a table's or a figure's files with `reason`, such as "Needs the column emp."."""
    files = list(files)
    caption = replace(caption, note=NOT_BUILT + reason)
    message = pd.DataFrame({"not built": [reason]})
    if "tex" in ExhibitFiles(files):
        save_table(message, files, caption)
        return
    from firmvol.reporting.figures import new_figure, save_figure

    figure, axes = new_figure(height=0.9)
    axes.set_axis_off()
    axes.text(0, 0.5, textwrap.fill(caption.note, 120), va="center", parse_math=False)
    save_figure(figure, message, files, caption)
