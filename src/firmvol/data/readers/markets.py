"""The daily factors and the Treasury yield curve."""

from dataclasses import replace

import pandas as pd

from firmvol.data.readers.column_map import MappedFile
from firmvol.data.readers.duplicates import drop_repeats
from firmvol.data.readers.settings import InputSettings
from firmvol.data.tables import FACTORS, YIELD_CURVE
from firmvol.errors import InputError


def read_factors(settings: InputSettings) -> tuple[pd.DataFrame, MappedFile]:
    """One row per day on which every factor is known. French keeps momentum in a second file."""
    file = MappedFile(settings, FACTORS)
    for name in ("date", "market", "rf"):
        file.require(name)
    rows = _by_day(file)
    if settings.momentum_path:
        second = MappedFile(replace(settings, path=settings.momentum_path, columns={}), FACTORS)
        file.other_ledgers.append(second.ledger)
        second.require("date")
        second.require("momentum")
        rows["momentum"] = rows["date"].map(_by_day(second).set_index("date")["momentum"])
    rows = file.ledger.keep(rows, rows.notna().all(axis=1), "A factor is missing")
    if rows["market"].std() > 0.2:
        raise InputError(
            f"{file.where('market')} seems to be in percent. Set `units: {{rate: percent}}`."
        )
    return rows, file


def read_yield_curve(settings: InputSettings) -> tuple[pd.DataFrame, MappedFile]:
    """One row of Svensson parameters per day with a curve."""
    file = MappedFile(settings, YIELD_CURVE)
    needed = ["date", "beta0", "beta1", "beta2", "tau1"]
    for name in needed:
        file.require(name)
    rows = _by_day(file).reindex(columns=YIELD_CURVE.names)
    rows = file.ledger.keep(rows, rows[needed].notna().all(axis=1), "No curve, as on holidays")
    # Before 1980 the curve has one hump, and TAU2 is -999.99.
    two_humps = (rows["tau2"] > 0) & rows["beta3"].notna()
    beta3, tau2 = rows["beta3"].where(two_humps, 0.0), rows["tau2"].where(two_humps, 1.0)
    return rows.assign(beta3=beta3, tau2=tau2), file


def _by_day(file: MappedFile) -> pd.DataFrame:
    rows = file.read()
    rows = file.ledger.keep(rows, rows["date"].notna(), "No date")
    return drop_repeats(rows, ["date"], file.ledger).sort_values("date")
