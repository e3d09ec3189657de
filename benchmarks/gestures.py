"""Bulling's recognition chain, built from our parts: `python -m benchmarks.gestures FOLDER`.

FOLDER holds the real recordings of Bulling, Blanke and Schiele: two people, at 32 Hz.
"""

import argparse
from functools import partial
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from analysis.chain.features import thesis_features
from analysis.chain.fitting import fit_classifier
from analysis.chain.fusion import MISSING, majority_vote
from analysis.chain.scoring import Confusion
from analysis.chain.selection import cfs
from analysis.chain.tree import fit_tree
from analysis.chain.windows import around, sliding

RATE_HZ = 32
NULL = "1"
GESTURES = 11
PUBLISHED = {"same person": (94.1, 62.4), "other person": (63.0, 39.5)}

WALK_NAMES = np.array(["", NULL, "sit", "stand", "walk", "down", "up"])
WALK_GROUPS = {"BASE": ["REST", "WALK"], "REST": ["sit", "stand"], "WALK": ["walk", "down", "up"]}
WALK_SENSORS = 4


def load(folder, kind):
    files = [loadmat(folder / f"subject{person}_{kind}.mat") for person in (1, 2)]
    return [(file["data"].astype(float), file["labels"].ravel()) for file in files]


def majority(labels, length, step):
    return np.array([np.bincount(window).argmax() for window in sliding(labels, length, step)])


def unanimous(labels, length, step):
    """A window that is not wholly inside one gesture counts as none."""
    windows = sliding(labels, length, step)
    return np.where(np.ptp(windows, axis=1) == 0, windows[:, 0], int(NULL))


def basic_chain(signal):
    """Mean and variance of 1 s windows in 1 s steps. Returns the features and the step."""
    windows = sliding(signal, RATE_HZ, RATE_HZ)
    return np.hstack([windows.mean(axis=1), windows.var(axis=1)]), RATE_HZ


def rich_chain(signal):
    """The thesis' features over 1 s and 3 s, every quarter second, standardised for the person."""
    step = RATE_HZ // 4
    centres = np.arange(len(signal) // step) * step + step // 2
    signal = (signal - signal.mean(axis=0)) / signal.std(axis=0)
    reaches = (RATE_HZ // 2, 3 * RATE_HZ // 2)
    tables = [thesis_features(around(signal, centres, each, each), RATE_HZ) for each in reaches]
    return np.hstack(tables), step


def precision_and_recall(labels, predicted, step):
    """Sample by sample, pooled over the gestures, as the authors' toolbox counts."""
    named = np.repeat(predicted, step)
    true = labels[: len(named)].astype(str)
    hits = np.sum((named == true) & (true != NULL))
    return 100 * hits / np.sum(named != NULL), 100 * hits / np.sum(true != NULL)


def repetitions(labels):
    """Which round of the eleven gestures each sample belongs to."""
    begins = (np.diff(labels, prepend=int(NULL)) != 0) & (labels != int(NULL))
    return np.maximum(np.cumsum(begins) - 1, 0) // GESTURES


def gesture_scores(people, chain, fit, same_person, label=majority):
    described = [(*chain(signal), labels) for signal, labels in people]
    taught = [(table, label(labels, step, step).astype(str)) for table, step, labels in described]
    scores = []
    for person, (table, step, labels) in enumerate(described):
        if same_person:
            rounds, names = majority(repetitions(labels), step, step), taught[person][1]
            predicted = np.empty_like(names)
            for left_out in (rounds == each for each in set(rounds)):
                classifier = fit(table[~left_out], names[~left_out])
                predicted[left_out] = classifier.predict(table[left_out])
        else:
            predicted = fit(*taught[1 - person]).predict(table)
        scores.append(precision_and_recall(labels, predicted, step))
    return np.mean(scores, axis=0)


def compare_gesture_chains(people):
    row = "{:<44}{:>16}{:>16}".format
    pair = "{:.1f} / {:.1f}".format
    print(row("Gestures: precision / recall, %", *PUBLISHED))
    print(row("published", *(pair(*figures) for figures in PUBLISHED.values())))
    nearest = partial(fit_classifier, "knn", n_neighbors=1)
    for name, fit, label in [
        ("basic, nearest centroid", partial(fit_classifier, "centroid"), majority),
        ("basic, 1-NN", nearest, majority),
        ("basic, 1-NN, mixed windows taught as none", nearest, unanimous),
    ]:
        scores = (gesture_scores(people, basic_chain, fit, same, label) for same in (True, False))
        print(row(name, *(pair(*figures) for figures in scores)))
    trees = partial(fit_classifier, "extra_trees", n_estimators=100, min_samples_leaf=3)
    best = gesture_scores(people, rich_chain, trees, same_person=False)
    print(row("thesis features in context, extra trees", "", pair(*best)))


def walk_examples(signal, labels):
    length = 5 * RATE_HZ
    names = WALK_NAMES[majority(labels, length, length // 2)]
    table = thesis_features(sliding(signal, length, length // 2), RATE_HZ)
    return table[names != NULL], names[names != NULL]


def fit_selected(table, names):
    return fit_classifier("forest", table, names, columns=cfs(table, names), smote=True)


def walk_predictions(table, names, unseen):
    yield "flat", fit_selected(table, names).predict(unseen)
    yield "hierarchical", fit_tree(WALK_GROUPS, table, names, fit_selected).predict(unseen)
    votes, skills = [], []
    odd = np.arange(len(names)) // 4 % 2 == 1  # runs of windows, since neighbours overlap
    for columns in np.split(np.arange(table.shape[1]), WALK_SENSORS):
        own = table[:, columns]
        votes.append(fit_selected(own, names).predict(unseen[:, columns]))
        trial = fit_selected(own[~odd], names[~odd])
        skills.append(Confusion.of(names[odd], trial.predict(own[odd])).recalls)
    yield "fused", majority_vote(votes, skills)
    for lost in range(WALK_SENSORS):
        remaining = [*votes[:lost], np.full(len(unseen), MISSING), *votes[lost + 1 :]]
        yield f"fused, without sensor {lost + 1}", majority_vote(remaining, skills)


def compare_walk_classifiers(people):
    examples = [walk_examples(*person) for person in people]
    pooled = {}
    for (table, names), (unseen, true) in (examples, examples[::-1]):
        for name, predicted in walk_predictions(table, names, unseen):
            pooled[name] = pooled.get(name, Confusion()) + Confusion.of(true, predicted)
    row = "{:<44}{:>16}{:>16}".format
    print(row("Sit, stand, walk, stairs: other person, %", "accuracy", "balanced"))
    for name, confusion in pooled.items():
        figures = (confusion.accuracy, confusion.balanced_accuracy)
        print(row(name, *(f"{100 * figure:.1f}" for figure in figures)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    compare_gesture_chains(load(folder, "gesture"))
    print()
    compare_walk_classifiers(load(folder, "walk"))


if __name__ == "__main__":
    main()
