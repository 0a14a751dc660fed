"""Tidy estimates laid out as in the paper, with a column for each parameter."""

import pandas as pd

from firmvol.reporting.tables import with_std_error
from firmvol.studies.gourio.exhibits.labels import SYMBOLS, VARIANT_NAMES

ON_BOUND = "An asterisk marks an estimate on a bound; ρ has no meaning where σ_t is zero."
_NAMES = {name: name.capitalize() for name in ("balanced", "unbalanced", "identity", "efficient")}


def estimate_cells(rows: pd.DataFrame) -> pd.Series:
    cells = map(with_std_error, rows["estimate"], rows["std_error"])
    return pd.Series(cells, rows.index) + rows["on_bound"].map({True: "*", False: ""})


def by_parameter(rows: pd.DataFrame, cells: pd.Series, *keys: str) -> pd.DataFrame:
    """A line for each fit, in the order given, labelled by the columns `keys`."""
    # Wide tables have room only for a variant's letter.
    names = _NAMES | VARIANT_NAMES if len(keys) < 3 else _NAMES
    lines = []
    for labels, fit in rows.assign(cell=cells).groupby(list(keys), sort=False):
        line = {key.capitalize(): names.get(x, x) for key, x in zip(keys, labels, strict=True)}
        shown = dict(zip(fit["parameter"], fit["cell"], strict=True))
        line |= {symbol: shown.get(name, "") for name, symbol in SYMBOLS.items()}
        if "j_df" in rows and rows["j_df"].notna().any():
            line["J (d.f., p)"] = _j_test(fit.iloc[0])
        lines.append(line)
    return pd.DataFrame(lines)


def _j_test(row: pd.Series) -> str:
    return "" if pd.isna(row.j_df) else f"{row.distance:.1f} ({row.j_df:.0f}, {row.j_p_value:.3f})"
