"""Industries and sectors from NAICS and SIC codes, as Gilchrist, Sim and Zakrajšek use them."""

import numpy as np
import pandas as pd

SECTORS = {
    "Agriculture": ("11",),
    "Mining": ("21",),
    "Utilities": ("22",),
    "Construction": ("23",),
    "Durables": ("321", "327", "33"),
    "Nondurables": ("31", "322", "323", "324", "325", "326"),
    "Wholesale": ("42",),
    "Retail": ("44", "45"),
    "Transportation": ("48", "49"),
    "Information": ("51",),
    "Real estate": ("53",),
    "Professional": ("54",),
    "Administrative": ("56",),
    "Health care": ("62",),
    "Arts": ("71",),
    "Accommodation": ("72",),
}
"""The sectors of table A-4, by the first digits of their NAICS codes."""


def three_digits(naics: pd.Series) -> pd.Series:
    """NAICS codes have two to six digits; those with two keep them."""
    return naics // 10 ** np.floor(np.log10(naics.where(naics > 0)) - 2).clip(lower=0)


def sector(naics: pd.Series) -> pd.Series:
    """The sector's name; missing for finance and the other industries that the table leaves out."""
    names = {
        code: name
        for code in naics.dropna().unique()
        for name, prefixes in SECTORS.items()
        if f"{code:.0f}".startswith(prefixes)
    }
    return naics.map(names)


def industry(firms: pd.DataFrame) -> pd.Series:
    """Three-digit NAICS, else two-digit SIC (negated, to keep them apart), else zero."""
    codes = firms.reindex(columns=["naics", "sic"])
    return three_digits(codes["naics"]).fillna(-(codes["sic"] // 100)).fillna(0)


def is_financial(firms: pd.DataFrame) -> pd.Series:
    """By SIC code; a row without one is taken to be nonfinancial."""
    return firms.reindex(columns=["sic"])["sic"].between(6000, 6999)
