"""Keep text as text in LaTeX and in a spreadsheet, and print numbers one way."""

import math
import re
import unicodedata
from numbers import Integral, Real
from typing import Any

NOT_BUILT = "Not built. "
"""Opens the note of an exhibit that the data could not give; `firmvol run` lists those."""

_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|inf)([eE][-+]?\d+)?%?")
_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}", '"': "''"},
    **{
        "−": "$-$",
        "–": "--",
        "—": "---",
        "‘": "`",
        "’": "'",
        "“": "``",
        "”": "''",
        "…": r"\dots{}",
    },
    **{"×": r"$\times$", "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$"},
    **{"→": r"$\to$", "∞": r"$\infty$", "·": r"$\cdot$", "√": r"$\surd$", "′": "$'$"},
    **{"²": "$^2$", "³": "$^3$", "†": r"\dag{}", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}"},
    **{char: f"$_{digit}$" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "="}
_ACCENTS |= {"\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030c": "v", "\u0327": "c"}


def spreadsheet_safe(cell: Any) -> Any:
    """Quote text that a spreadsheet would run as a formula."""
    if not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(cell):
        return cell
    return "'" + cell if cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def latex(text: str) -> str:
    """`text` as LaTeX that any engine compiles; a character it cannot set shows as its code."""
    pieces: list[str] = []
    for char in unicodedata.normalize("NFD", " ".join(text.split())):
        if char in _ACCENTS and pieces:
            pieces[-1] = f"\\{_ACCENTS[char]}{{{pieces[-1]}}}"
        else:
            pieces.append(_latex_character(char))
    return "".join(pieces)


def _latex_character(char: str) -> str:
    if char in _LATEX:
        return _LATEX[char]
    if char in _GREEK:
        name = unicodedata.name(char).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.capitalize() if char.isupper() else name.lower()}$"
    return char if char.isascii() and char.isprintable() else f"(U+{ord(char):04X})"


def show(cell: Any, digits: int = 3) -> str:
    """A table cell in print: `digits` significant digits, whole counts, and blanks for gaps."""
    if isinstance(cell, bool) or type(cell).__name__ == "bool":
        return "yes" if cell else "no"
    if isinstance(cell, Integral):
        return f"{cell:,}" if abs(int(cell)) >= 10_000 else str(cell)
    if not isinstance(cell, Real):
        return "" if cell is None or str(cell) in ("<NA>", "NaT") else str(cell)
    number = float(cell)
    if math.isnan(number):
        return ""
    if number == 0 or math.isinf(number):
        return {0: "0", math.inf: "∞", -math.inf: "−∞"}[number]
    if abs(number) < 1e-4:
        return f"{number:.1e}".replace("-", "−")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(float(f"{number:.{digits}g}")))))
    return f"{number:{',' if abs(number) >= 10_000 else ''}.{decimals}f}".replace("-", "−")
