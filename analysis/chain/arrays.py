"""Names for the arrays that pass between the parts."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.integer]
Names = NDArray[np.str_] | Sequence[str]  # a class or a group for each example


def check_shape(array: NDArray[np.generic], *shape: int) -> None:
    if array.shape != shape:
        raise ValueError(f"an array has the shape {array.shape}, not {shape}")


def check_indices(indices: Indices, count: int) -> None:
    if indices.size and not 0 <= indices.min() <= indices.max() < count:
        raise ValueError(f"an index lies outside 0 to {count - 1}")
