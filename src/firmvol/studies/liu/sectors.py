"""The four sectors of Liu (2018), section 2.5."""

import pandas as pd

SECTORS = ("technology", "consumer", "manufacturing", "health")

# From Kenneth French's five industries.
_BY_SIC = {
    "consumer": (
        "0100-0999 2000-2399 2500-2519 2590-2599 2700-2749 2770-2799 3100-3199 3630-3659 "
        "3710-3711 3714-3714 3716-3716 3750-3751 3792-3792 3900-3999 5000-5999 7200-7299 7600-7699"
    ),
    "manufacturing": (
        "1200-1399 2520-2589 2600-2699 2750-2769 2800-2829 2840-3099 3200-3569 3580-3621 "
        "3623-3629 3700-3709 3712-3713 3715-3715 3717-3749 3752-3791 3793-3799 3860-3899 4900-4949"
    ),
    "health": "2830-2839 3693-3693 3840-3859 8000-8099",
}
# Computers and electronics; publishing and software; information services and data processing;
# systems design.
_TECHNOLOGY_NAICS = ("334", "511", "514", "518", "519", "5415")
_TECHNOLOGY_SIC = "2710-2749 3570-3579 3650-3679 3810-3829 7370-7379"


def sector(sic: pd.Series, naics: pd.Series) -> pd.Series:
    """A firm's sector, or missing. Technology comes first, and goes by SIC if NAICS is missing."""
    names = pd.Series(None, index=sic.index, dtype="str")
    for name, ranges in _BY_SIC.items():
        names[_within(sic, ranges)] = name
    codes = [
        code for code in naics.dropna().unique() if f"{code:.0f}".startswith(_TECHNOLOGY_NAICS)
    ]
    by_naics = naics.isin(codes)
    # 513 is broadcasting in the 1997 edition of NAICS, and publishing in that of 2022.
    unclear = naics.isna() | (naics // 1000 == 513)
    names[by_naics | (unclear & _within(sic, _TECHNOLOGY_SIC))] = "technology"
    return names


def _within(sic: pd.Series, ranges: str) -> pd.Series:
    limits = (map(int, span.split("-")) for span in ranges.split())
    return sic.isin([code for low, high in limits for code in range(low, high + 1)])
