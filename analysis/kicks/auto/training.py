"""Fit `auto` to labelled sessions, their variants and simulated players."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from analysis.chain.classifiers import Classifier
from analysis.chain.fitting import Kind, TooFewExamples, fit_classifier
from analysis.dataset.sessions import UNTYPED_KICK, Session
from analysis.kicks.auto.examples import (
    NO_KICK,
    UNLABELLED,
    Examples,
    examples_of,
    simulated_examples,
)
from analysis.kicks.auto.features import PACE_COLUMNS
from analysis.kicks.auto.model import KICK, AutoModel
from analysis.recording import Floats

_SUSPECT = 0.5  # an unlabelled impact this much like a kick may well be one
_SIMULATED_TYPE_WEIGHT = 0.3
_NETWORKS = 2
_NETWORK: dict[str, Any] = {
    "hidden_layer_sizes": (48,),
    "alpha": 0.4,
    "batch_size": 400,
    "max_iter": 22,
    "learning_rate_init": 0.006,
}

Features = Callable[[Examples], Floats | None]


def fit(sessions: Sequence[Session]) -> AutoModel:
    given = [examples for session in sessions for examples in examples_of(session)]
    if not any(examples.is_kick.any() for examples in given):
        raise TooFewExamples("needs kick labels that fall on a swing of the leg")
    pool = given + simulated_examples()
    return AutoModel(
        kick_by_acc=_fit_kick(pool, lambda x: x.from_acc),
        kick_by_both=_fit_kick(
            pool, lambda x: None if x.from_gyr is None else np.hstack([x.from_acc, x.from_gyr])
        ),
        type_by_acc=_fit_type(
            pool,
            lambda x: x.from_acc[x.is_kick],
            "extra_trees",
            n_estimators=60,
            min_samples_leaf=5,
        ),
        type_by_pace=_fit_type(pool, _swings, "logistic", columns=PACE_COLUMNS),
        type_by_pace_and_turn=_fit_type(pool, _swings, "logistic"),
    )


def _swings(examples: Examples) -> Floats | None:
    return examples.swings.features if examples.swings else None


def _fit_kick(pool: list[Examples], features_of: Features) -> tuple[Classifier, ...]:
    features, pool = _stack(pool, features_of)
    names = np.concatenate([examples.names for examples in pool])
    labels = np.where(np.concatenate([examples.is_kick for examples in pool]), KICK, NO_KICK)
    # A straight boundary cannot bend round the few kicks that an observer missed.
    suspicion = fit_classifier("logistic", features, labels, C=0.03).probability(features, KICK)
    kept = (names != UNLABELLED) | (suspicion < _SUSPECT)
    features, labels = features[kept], labels[kept]
    networks = (
        fit_classifier("mlp", features, labels, random_state=seed, **_NETWORK)
        for seed in range(_NETWORKS)
    )
    # Networks carry over better to new players; trees stay unsure of what they have never seen.
    trees = fit_classifier("extra_trees", features, labels, n_estimators=20, min_samples_leaf=4)
    return (*networks, trees)


def _fit_type(
    pool: list[Examples], features_of: Features, kind: Kind, **options: Any
) -> Classifier:
    features, pool = _stack(pool, features_of)
    labels = np.concatenate([examples.names[examples.is_kick] for examples in pool])
    weights = np.repeat(
        [_SIMULATED_TYPE_WEIGHT if examples.simulated else 1.0 for examples in pool],
        [examples.is_kick.sum() for examples in pool],
    )
    typed = labels != UNTYPED_KICK
    return fit_classifier(kind, features[typed], labels[typed], weights=weights[typed], **options)


def _stack(pool: list[Examples], features_of: Features) -> tuple[Floats, list[Examples]]:
    """One table of all the examples that have these features, and which those are."""
    tables = {x: table for x in pool if (table := features_of(x)) is not None}
    return np.vstack(list(tables.values())), list(tables)
