"""A goalkeeper's dives, catches and throws, by the pipeline of Haladjian et al."""

from analysis.keeper.recogniser import PART, KeeperModel, detect, warnings
from analysis.keeper.training import fit

__all__ = ["PART", "KeeperModel", "detect", "fit", "warnings"]
