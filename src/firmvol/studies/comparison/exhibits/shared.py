"""The models' names, and the notes that say why a cell is empty."""

from collections.abc import Iterable
from string import ascii_lowercase

import pandas as pd

NAMES = {
    "liu": "Liu",
    "gourio": "Gourio",
    "gsz": "Gilchrist et al.",
    "bertola_caballero": "Bertola-Caballero",
    "li_weinberg": "Li-Weinberg",
    "li_weinberg_informed": "Li-Weinberg, with nothing to learn",
}
OUR_OWN = "Our own experiment, which no paper reports."


class Footnotes:
    """Gives each distinct note a letter, and prints as the list of them."""

    def __init__(self) -> None:
        self._letters: dict[str, str] = {}

    def marks(self, notes: Iterable[str]) -> str:
        own = [note for note in dict.fromkeys(notes) if note]
        for note in own:
            rounds, place = divmod(len(self._letters), len(ascii_lowercase))
            self._letters.setdefault(note, ascii_lowercase[place] * (rounds + 1))
        return ", ".join(sorted(self._letters[note] for note in own))

    def __str__(self) -> str:
        return "".join(f" ({letter}) {note}" for note, letter in self._letters.items())


def rows_where(table: pd.DataFrame, **labels: object) -> pd.DataFrame:
    """The rows with these labels. A failure has fewer labels, and stands for all that it lacks."""
    held = table.reindex(columns=list(labels))
    return table[(held.eq(pd.Series(labels)) | held.isna()).all(axis=1)]


def cell(rows: pd.DataFrame, column: str) -> float:
    """The value in the first of `rows`; NaN if there is none."""
    return float(rows[column].iloc[0]) if len(rows) and column in rows else float("nan")


def laid_out(rows: list[dict[str, str]]) -> pd.DataFrame:
    """A table for print, without a column of notes that nobody uses."""
    shown = pd.DataFrame(rows).fillna("")
    return shown if shown["Notes"].any() else shown.drop(columns="Notes")
