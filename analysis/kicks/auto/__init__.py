"""The default kick recogniser: any rate, range and mounting, with or without a gyroscope."""

from analysis.kicks.auto.model import PART, AutoModel
from analysis.kicks.auto.recognition import detect
from analysis.kicks.auto.training import fit

__all__ = ["PART", "AutoModel", "detect", "fit"]
