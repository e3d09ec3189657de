"""What the activity recogniser stores."""

from dataclasses import dataclass

from analysis.activity.energy import EnergyModel
from analysis.activity.hierarchy import Hierarchy
from analysis.activity.signals import Common
from analysis.chain.model_files import Part
from analysis.chain.tree import Tree

WINDOW_S = 5.0
STEP_S = WINDOW_S / 2


@dataclass(frozen=True)
class ActivityModel:
    hierarchy: Hierarchy
    common: Common
    tree: Tree  # reads the accelerometer alone, which every sensor has
    sensitivities: dict[str, dict[str, float]]  # by placement and activity: settles tied votes
    energy: EnergyModel | None  # None until measured MET values have taught one


PART = Part("activity", ActivityModel)
