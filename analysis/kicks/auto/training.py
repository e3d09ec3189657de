"""Fit `auto` to labelled sessions, their variants and simulated players."""

from collections.abc import Sequence

import numpy as np

from analysis.chain.classifiers import Classifier
from analysis.chain.fitting import TooFewExamples, fit_classifier
from analysis.dataset.sessions import UNTYPED_KICK, Session
from analysis.kicks.auto.examples import (
    NO_KICK,
    UNLABELLED,
    Examples,
    examples_of,
    simulated_examples,
)
from analysis.kicks.auto.model import KICK, AutoModel
from analysis.recording import Floats

_SUSPECT = 0.3  # an unlabelled impact this much like a kick may well be one
_SIMULATED_TYPE_WEIGHT = 0.3


def fit(sessions: Sequence[Session]) -> AutoModel:
    given = [examples for session in sessions for examples in examples_of(session)]
    if not any(examples.is_kick.any() for examples in given):
        raise TooFewExamples("needs kick labels that fall on a swing of the leg")
    simulated = simulated_examples()
    with_gyroscope = [examples for examples in given + simulated if examples.from_gyr is not None]
    return AutoModel(
        kick_by_acc=_fit_kick([(x.from_acc, x) for x in given + simulated]),
        kick_by_both=_fit_kick([(np.hstack([x.from_acc, x.from_gyr]), x) for x in with_gyroscope]),
        type_by_acc=fit_classifier(
            "extra_trees",
            **_typed([(x.from_acc[x.is_kick], x) for x in given + simulated], simulated),
            n_estimators=60,
            min_samples_leaf=4,
        ),
        type_by_swing=fit_classifier(
            "logistic", **_typed([(x.swings, x) for x in with_gyroscope], simulated)
        ),
    )


def _fit_kick(tables: list[tuple[Floats, Examples]]) -> tuple[Classifier, ...]:
    features = np.vstack([table for table, _ in tables])
    names = np.concatenate([examples.names for _, examples in tables])
    labels = np.where(np.concatenate([examples.is_kick for _, examples in tables]), KICK, NO_KICK)
    # A straight boundary cannot bend round the few kicks that an observer missed.
    linear = fit_classifier("logistic", features, labels, C=0.1)
    kept = (names != UNLABELLED) | (linear.probability(features, KICK) < _SUSPECT)
    features, labels = features[kept], labels[kept]
    return (
        linear,
        fit_classifier("extra_trees", features, labels, n_estimators=40, min_samples_leaf=3),
    )


def _typed(tables, simulated):
    features = np.vstack([table for table, _ in tables])
    labels = np.concatenate([x.names[x.is_kick] for _, x in tables])
    weights = np.concatenate(
        [np.full(len(t), _SIMULATED_TYPE_WEIGHT if x in simulated else 1.0) for t, x in tables]
    )
    known = labels != UNTYPED_KICK
    return dict(features=features[known], labels=labels[known], weights=weights[known])
