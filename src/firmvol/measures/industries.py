"""Industries and sectors from NAICS and SIC codes, and firms that samples leave out."""

from collections.abc import Collection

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
"""Nonfinancial sectors, by the first digits of their NAICS codes."""

_SIC_TO_NAICS = """
    100:111 200:112 300:0 700:115 740:541 750:115 780:561 800:113 900:114 1000:212 1300:211 1380:213
    1400:212 1500:236 1600:237 1700:238 1800:0 2000:311 2080:312 2090:311 2100:312 2200:313 2300:315
    2400:321 2500:337 2600:322 2700:511 2750:323 2770:511 2780:323 2800:325 2900:324 3000:326
    3100:316 3200:327 3300:331 3400:332 3500:333 3570:334 3580:333 3600:335 3650:334 3690:335
    3700:336 3800:334 3840:339 3844:334 3850:339 3860:333 3870:334 3900:339 4000:482 4100:485
    4200:484 4220:493 4230:488 4300:491 4400:483 4500:481 4600:486 4700:488 4800:517 4830:515
    4840:517 4900:221 4922:486 4923:221 4950:562 4960:221 5000:423 5100:424 5200:444 5300:452
    5400:445 5500:441 5540:447 5550:441 5600:448 5700:442 5720:443 5800:722 5900:453 5910:446
    5920:445 5930:453 5960:454 5990:453 6000:522 6200:523 6300:524 6500:531 6700:525 6794:533
    6795:525 7000:721 7200:812 7300:561 7310:541 7320:561 7350:532 7360:561 7370:519 7371:541
    7372:511 7373:541 7374:518 7376:541 7380:561 7500:532 7520:812 7530:811 7800:512 7840:532
    7900:711 7950:713 8000:621 8050:623 8060:622 8070:621 8100:541 8200:611 8300:624 8400:712
    8600:813 8700:541 8800:0 8900:541 9000:0
"""
"""Each range of SIC codes, by its first, with the three-digit NAICS (2007) into which most of it
falls; 0 is none. The two systems do not nest, so this is approximate."""


def three_digits(naics: pd.Series) -> pd.Series:
    """NAICS codes have two to six digits; those with two keep them."""
    return naics // 10 ** np.floor(np.log10(naics.where(naics > 0)) - 2).clip(lower=0)


def sector(naics: pd.Series) -> pd.Series:
    """The sector's name; missing for finance and the other industries outside SECTORS."""
    names = {
        code: name
        for code in naics.dropna().unique()
        for name, prefixes in SECTORS.items()
        if f"{code:.0f}".startswith(prefixes)
    }
    return naics.map(names)


def naics_of(firms: pd.DataFrame) -> pd.Series:
    """The last NAICS code that each row's firm reports, or else the one nearest to its SIC code."""
    codes = firms.reindex(columns=["naics", "sic"]).groupby(firms["firm"]).transform("last")
    starts, naics = np.array([pair.split(":") for pair in _SIC_TO_NAICS.split()], dtype=int).T
    # A code below the first start, or a missing one, lands on the last entry, which is none.
    mapped = naics[np.searchsorted(starts, codes["sic"].to_numpy(float), side="right") - 1]
    return codes["naics"].fillna(pd.Series(mapped, firms.index).where(mapped > 0))


def industry(firms: pd.DataFrame) -> pd.Series:
    """Three-digit NAICS, else two-digit SIC (negated, to keep them apart), else zero."""
    codes = firms.reindex(columns=["naics", "sic"])
    return three_digits(codes["naics"]).fillna(-(codes["sic"] // 100)).fillna(0)


def is_financial(firms: pd.DataFrame) -> pd.Series:
    """By SIC code, or else by NAICS; a row without either is taken to be nonfinancial."""
    sic = firms.reindex(columns=["sic"])["sic"]
    if "naics" not in firms:
        return sic.between(6000, 6999)
    by_naics = sic.isna() & three_digits(firms["naics"]).isin([52, *range(520, 530)])
    return sic.between(6000, 6999) | by_naics


def is_foreign(firms: pd.DataFrame, home: Collection[str] = ("USA",)) -> pd.Series:
    """Incorporated outside the countries of `home`; a row without a country is not."""
    country = firms.reindex(columns=["country"])["country"]
    return country.notna() & ~country.isin(home)
