"""Labelled recordings: a folder of sensor files with `recordings.csv` and `labels.csv`."""

from analysis.dataset.reading import load_dataset
from analysis.dataset.sessions import Dataset, Label, Session
from analysis.dataset.writing import write_dataset

__all__ = ["Dataset", "Label", "Session", "load_dataset", "write_dataset"]
