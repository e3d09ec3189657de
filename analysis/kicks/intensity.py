"""How hard a kick was, from the accelerometer alone."""

from analysis.recording import Recording
from analysis.resample import excerpt
from analysis.signals import lengths

_BEFORE_S, _AFTER_S = 0.22, 0.12


def intensity_g(recording: Recording, contact_s: float) -> float:
    """The mean acceleration from backswing to follow-through.

    The peak would rank worse: it clips, and at a low rate it may fall between two samples.
    """
    return float(lengths(excerpt(recording, contact_s, _BEFORE_S, _AFTER_S).acc_g).mean())
