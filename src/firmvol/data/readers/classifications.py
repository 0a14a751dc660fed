"""NACE Rev. 2 and ISIC Rev. 4 industries, which share their sections and divisions."""

import pandas as pd

from firmvol.data.formats.cells import offending
from firmvol.errors import InputError

_DIVISIONS = """
    1:111:100 2:113:800 3:114:900 5:212:1200 6:211:1300 7:212:1000 8:212:1400 9:213:1380
    10:311:2000 11:312:2080 12:312:2100 13:313:2200 14:315:2300 15:316:3100 16:321:2400
    17:322:2600 18:323:2750 19:324:2900 20:325:2800 21:325:2830 22:326:3000 23:327:3200
    24:331:3300 25:332:3400 26:334:3670 27:335:3600 28:333:3500 29:336:3710 30:336:3700
    31:337:2500 32:339:3900 33:811:7690 35:221:4910 36:221:4940 37:221:4950 38:562:4950
    39:562:4950 41:236:1500 42:237:1600 43:238:1700 45:441:5500 46:423:5000 47:452:5300
    49:484:4200 50:483:4400 51:481:4500 52:488:4700 53:492:4210 55:721:7000 56:722:5800
    58:511:2700 59:512:7800 60:515:4830 61:517:4800 62:541:7370 63:518:7370 64:522:6000
    65:524:6300 66:523:6200 68:531:6500 69:541:8100 70:541:8740 71:541:8710 72:541:8730
    73:541:7310 74:541:8900 75:541:740 77:532:7350 78:561:7360 79:561:4720 80:561:7380
    81:561:7340 82:561:7380 84:921:9100 85:611:8200 86:621:8000 87:623:8050 88:624:8300
    90:711:7920 91:712:8400 92:713:7990 93:713:7900 94:813:8600 95:811:7600 96:812:7200
    97:814:8800 98:814:8800 99:928:9700
"""
"""Each division, with the NAICS (2007) and SIC codes nearest to most of it. They do not nest."""
_SECTIONS = """
    A:11:100 B:21:1000 C:31:3900 D:221:4910 E:562:4950 F:23:1500 G:44:5000 H:48:4700 I:72:5800
    J:51:4800 K:52:6000 L:531:6500 M:541:8700 N:56:7380 O:92:9100 P:611:8200 Q:62:8000 R:71:7900
    S:81:7200 T:814:8800 U:928:9700
"""
NEAREST = pd.DataFrame(
    [entry.split(":") for entry in (_DIVISIONS + _SECTIONS).split()],
    columns=["code", "naics", "sic"],
).set_index("code")
_CODE = r"^(?P<section>[A-U])?[-_ .]?(?P<digits>\d+)?(?P<point>[.,][\d.]*)?[A-Z]?(?:[ :-]+\D.*)?$"


def divisions(codes: pd.Series, where: str) -> pd.Series:
    """The division ("28") of codes such as 28.41, C2841, 2841 or 28, or else the section."""
    distinct = pd.Series(codes.dropna().unique(), dtype="str")
    parts = distinct.str.upper().str.extract(_CODE)
    digits = parts["digits"]
    length = digits.str.len().mask(parts["point"].notna() & (digits.str.len() <= 2))
    # A column of numbers has lost its leading zeros: among four digits, 111 is 01.11.
    is_short = (length == length.max() - 1) & (length > 1) & parts["section"].isna()
    if not digits.str.startswith("0").any() and is_short.sum() < (length == length.max()).sum():
        digits = digits.mask(is_short, "0" + digits)
    found = digits.str[:2].str.lstrip("0").fillna(parts["section"])
    result = codes.map(dict(zip(distinct, found.where(found.isin(NEAREST.index)), strict=True)))
    if len(unknown := codes[codes.notna() & result.isna()]):
        raise InputError(
            f"{where} should hold NACE Rev. 2 or ISIC Rev. 4 codes, such as 28.41, C28 or 2841, "
            f"but has {offending(unknown)}. Convert older codes, or list these under `missing`."
        )
    return result.astype("str")


def with_us_codes(rows: pd.DataFrame, column: str, where: str) -> pd.DataFrame:
    """Reduce `column` to its division, and fill `naics` and `sic`, by which the studies go."""
    division = divisions(rows[column], where)
    nearest = {name: division.map(NEAREST[name]).astype(float) for name in NEAREST}
    filled = {
        name: rows[name].fillna(near) if name in rows else near for name, near in nearest.items()
    }
    return rows.assign(**{column: division}, **filled)


def zeros_left_off(sic: pd.Series) -> int:
    """How many digits a column of SIC codes lacks. No full code is below 100, or 300 to 699."""
    if sic.max() < 100:
        return 2
    return int(sic.max() < 1000 and sic.between(300, 699).any())
