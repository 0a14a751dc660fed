"""Anderson mixing, which speeds up a fixed-point iteration x <- x + step(x)."""

from collections import deque

import numpy as np


class Anderson:
    """Extrapolate from the last `depth` moves of an iteration (Walker and Ni's form)."""

    def __init__(self, depth: int) -> None:
        self._points: deque[np.ndarray] = deque(maxlen=depth + 1)
        self._steps: deque[np.ndarray] = deque(maxlen=depth + 1)

    def advance(self, point: np.ndarray, step: np.ndarray) -> np.ndarray:
        """The next point to try, given the plain iteration's `step` at `point` (both 1-D)."""
        self._points.append(point.copy())
        self._steps.append(step.copy())
        if len(self._points) == 1:
            return point + step
        moves = np.diff(np.array(self._points), axis=0).T
        step_changes = np.diff(np.array(self._steps), axis=0).T
        weights = np.linalg.lstsq(step_changes, step, rcond=None)[0]
        return point + step - (moves + step_changes) @ weights
