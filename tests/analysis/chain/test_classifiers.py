import numpy as np
import pytest
from sklearn.ensemble import ExtraTreesClassifier, RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier, NearestCentroid
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC, LinearSVC
from sklearn.tree import DecisionTreeClassifier

from analysis.chain.fitting import TooFewExamples, choose_classifier, fit_classifier

ORIGINALS = {
    "naive_bayes": ({}, GaussianNB()),
    "logistic": ({}, LogisticRegression()),
    "linear_svm": ({"C": 0.5}, LinearSVC(C=0.5, dual=False)),
    "rbf_svm": ({"C": 3}, SVC(C=3)),
    "knn": ({"n_neighbors": 3}, KNeighborsClassifier(3)),
    "mlp": ({"hidden_layer_sizes": 8, "tol": 0.01}, MLPClassifier(8, tol=0.01, random_state=0)),
    "centroid": ({}, NearestCentroid()),
    "cart": ({}, DecisionTreeClassifier(random_state=0)),
    "forest": ({"n_estimators": 9}, RandomForestClassifier(9, random_state=0)),
    "extra_trees": ({"n_estimators": 9}, ExtraTreesClassifier(9, random_state=0)),
}


def blobs(classes, count=200, seed=0):
    targets = np.arange(count) % classes
    features = np.random.default_rng(seed).normal(size=(count, 4)) + 2 * np.eye(4)[targets]
    return features * [1, 10, 100, 0.1] + 5, np.array(list("abcd"))[targets]


@pytest.mark.parametrize("classes", [2, 4])
@pytest.mark.parametrize("kind", ORIGINALS)
def test_plain_arrays_predict_as_scikit_learn_does(kind, classes):
    features, labels = blobs(classes)
    unseen, _ = blobs(classes, 2500, seed=1)
    options, original = ORIGINALS[kind]
    scaler = StandardScaler().fit(features)
    original.fit(scaler.transform(features), labels)

    ours = fit_classifier(kind, features, labels, **options)

    agreement = np.mean(ours.predict(unseen) == original.predict(scaler.transform(unseen)))
    # Among several classes, libsvm counts votes where we couple odds.
    assert agreement >= (0.98 if (kind, classes) == ("rbf_svm", 4) else 1)
    assert ours.probabilities(unseen).sum(axis=1) == pytest.approx(1)
    if kind not in ("linear_svm", "rbf_svm", "centroid"):
        expected = original.predict_proba(scaler.transform(unseen))
        np.testing.assert_allclose(ours.probabilities(unseen), expected, atol=1e-5)


def test_smote_keeps_a_rare_class_from_being_ignored():
    rng = np.random.default_rng(0)
    features = np.vstack([rng.normal(0, 1, (400, 2)), rng.normal(1, 1, (10, 2))])
    labels = ["common"] * 400 + ["rare"] * 10
    rare = rng.normal(1, 1, (200, 2))

    def recall(smote):
        classifier = fit_classifier("logistic", features, labels, smote=smote)
        return np.mean(classifier.predict(rare) == "rare")

    assert recall(False) < 0.2 < 0.6 < recall(True)


def test_only_the_chosen_columns_matter():
    features, labels = blobs(2)
    classifier = fit_classifier("knn", features, labels, columns=np.array([0, 1]))
    spoilt = features * [1, 1, -50, 0]
    assert (classifier.predict(spoilt) == classifier.predict(features)).all()


def test_one_class_no_rows_and_unknown_classes():
    classifier = fit_classifier("linear_svm", np.ones((3, 2)), ["a"] * 3, smote=True)
    assert classifier.predict(np.zeros((1, 2))).tolist() == ["a"]
    assert classifier.predict(np.zeros((0, 2))).tolist() == []
    assert classifier.probability(np.zeros((1, 2)), "b").tolist() == [0]
    with pytest.raises(TooFewExamples):
        fit_classifier("cart", np.ones((0, 2)), [])


@pytest.mark.parametrize("groups", [["x", "y", "z"] * 60, ["x"] * 180])
def test_the_choice_passes_over_linear_rules_when_no_line_parts_the_classes(groups):
    features = np.random.default_rng(0).uniform(-1, 1, (180, 2))
    labels = np.where(features.prod(axis=1) > 0, "same", "opposite")
    chosen = choose_classifier(features, labels, groups)
    assert chosen.kind in ("knn", "cart", "forest")
    assert chosen.predict(np.array([[0.5, 0.5], [0.5, -0.5]])).tolist() == ["same", "opposite"]
