"""The classifiers of `auto`, and which of them a recording can use."""

from dataclasses import dataclass

import numpy as np

from analysis.chain.classifiers import Classifier
from analysis.chain.model_files import Part
from analysis.kicks.auto.features import Swings
from analysis.recording import Floats

KICK = "kick"
_SWING_SAY = 0.65  # in the type; the swing carries over to new players better than the rest


@dataclass(frozen=True, eq=False)
class AutoModel:
    """Each tuple is a committee whose members' probabilities are averaged."""

    kick_by_acc: tuple[Classifier, ...]
    kick_by_both: tuple[Classifier, ...]
    type_by_acc: Classifier
    type_by_pace: Classifier
    type_by_pace_and_turn: Classifier

    def __post_init__(self) -> None:
        if not (self.kick_by_acc and self.kick_by_both):
            raise ValueError("a committee is empty")

    def kick_probability(self, from_acc: Floats, from_gyr: Floats | None) -> Floats:
        if from_gyr is None:
            committee, features = self.kick_by_acc, from_acc
        else:
            committee, features = self.kick_by_both, np.hstack([from_acc, from_gyr])
        return np.mean([member.probability(features, KICK) for member in committee], axis=0)

    def instep_probability(self, from_acc: Floats, swings: Swings | None) -> Floats:
        by_acc = self.type_by_acc.probability(from_acc, "full_instep")
        if swings is None:
            return by_acc
        by_pace, by_both = (
            classifier.probability(swings.features, "full_instep")
            for classifier in (self.type_by_pace, self.type_by_pace_and_turn)
        )
        by_swing = by_pace + swings.trust_in_turn * (by_both - by_pace)
        return _SWING_SAY * by_swing + (1 - _SWING_SAY) * by_acc


PART = Part("auto", AutoModel, version=1)
