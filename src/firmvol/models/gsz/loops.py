"""How the model's loops are compiled.

They write `as_int(0)` where a literal would have its callee compiled a second time, and
`np.uint64` for an index that need not be checked for a minus sign.
"""

from typing import Any

import numpy as np

as_int: Any = np.int64

# The loops allocate nothing, so they need not count references to arrays. That would take longer
# than their arithmetic.
_COMMON: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
KERNEL: dict[str, Any] = {**_COMMON, "cache": True}
HELPER: dict[str, Any] = {**_COMMON, "no_cpython_wrapper": True}
INLINED: dict[str, Any] = {**HELPER, "forceinline": True}
