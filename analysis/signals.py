"""Lengths, peaks and blur, with NumPy alone: SciPy's would add a second to every detection."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analysis.recording import Floats


def local_peaks(values: Floats, apart: int, height: float) -> NDArray[np.intp]:
    """The samples of at least `height` that are the first highest within `apart` either side."""
    peaks = np.flatnonzero(values >= height)
    nearby = sliding_window_view(np.pad(values, apart), 2 * apart + 1)[peaks]
    return peaks[nearby.argmax(axis=1) == apart]


def lengths(vectors: Floats) -> Floats:
    """Of each vector along the last axis."""
    return np.sqrt(np.einsum("...i,...i", vectors, vectors))


def blurred(values: np.ndarray, width_samples: float) -> np.ndarray:
    """By a Gaussian. Beyond either end the last value holds."""
    reach = round(3 * width_samples)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width_samples) ** 2)
    return np.convolve(np.pad(values, reach, mode="edge"), kernel / kernel.sum(), mode="valid")
