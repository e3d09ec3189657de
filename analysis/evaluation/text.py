"""An evaluation as Markdown tables, which read as well in a terminal."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

Figures = Mapping[str, Any]

_HOW = {
    "recording": "leaving one recording out",
    "subject": "leaving one subject out",
    None: "with a finished model",
}


def event_results(result: Figures) -> dict[str, Figures]:
    """The kick methods and the goalkeeper, which have the same figures."""
    return result["methods"] | ({"keeper": result["keeper"]} if result["keeper"] else {})


def summary(result: Figures) -> str:
    events = event_results(result)
    # Grades choose their own split, which their table gives.
    how = f", {_HOW[result['split']]}" if events or result["activity"] else ""
    sections = [f"Scores on {result['dataset']}{how}."]
    if events:
        rows = [
            [title, *(cell(figures) for figures in events.values())] for title, cell in _EVENT_ROWS
        ]
        defined = [row for row in rows if set(row[1:]) != {"-"}]
        sections.append(_table([f"Matched within {result['tolerance_s']} s", *events], defined))
    if activity := result["activity"]:
        sections.append(_table(["Activity", ""], list(_activity_rows(activity))))
    if grades := result["grades"]:
        rows = [[title, *map(cell, grades.values())] for title, cell in _GRADE_ROWS]
        sections.append(_table(["Grades", *grades], rows))
    return "\n\n".join(sections)


def details(result: Figures) -> Iterator[str]:
    for name, figures in event_results(result).items():
        yield f"## {name}"
        yield _confusion(figures["confusion"])
        counts = ("events", "found", "false", "false_in_stretches")
        rows = [
            [fold, *(str(own[key]) for key in counts)] for fold, own in figures["folds"].items()
        ]
        yield _table(["Scored on", "Labelled", "Found", "False", "In stretches"], rows)
    if result["activity"] and result["activity"]["confusion"]:
        yield "## activity, in seconds"
        yield _confusion(result["activity"]["confusion"])
    for placement, figures in (result["grades"] or {}).items():
        yield f"## grades on the {placement}, by the nearest profile"
        yield _confusion(figures["nearest_profile"]["confusion"])


def _number(value: float | None, form: str = ".3f") -> str:
    return "-" if value is None else format(value, form)


def _speed(key: str, form: str) -> Callable[[Figures], str]:
    return lambda figures: _number(figures["speed"] and figures["speed"][key], form)


def _in_stretches(figures: Figures) -> str:
    minutes = figures["stretches_s"] / 60
    return f"{figures['false_in_stretches']} in {minutes:.1f} min" if minutes else "-"


_EVENT_ROWS: tuple[tuple[str, Callable[[Figures], str]], ...] = (
    ("Found", lambda figures: f"{figures['found']} of {figures['events']}"),
    ("Recall", lambda figures: _number(figures["recall"])),
    ("Precision", lambda figures: _number(figures["precision"])),
    ("False events per hour", lambda figures: _number(figures["false_per_hour"], ".1f")),
    ("False in stretches without events", _in_stretches),
    ("Type, balanced accuracy", lambda figures: _number(figures["type_balanced_accuracy"])),
    ("Event leg", lambda figures: _number(figures["side_accuracy"])),
    ("Speed MAE, km/h", _speed("mae_kmh", ".1f")),
    ("Speed MAPE", _speed("mape", ".1%")),
    ("Speed bias, km/h", _speed("bias_kmh", "+.1f")),
)


def _grade(model: str, key: str = "accuracy") -> Callable[[Figures], str]:
    return lambda figures: _number(figures[model] and figures[model][key])


_LEFT_OUT = {"subject": "each subject", "block": "blocks of time", None: "-"}
_GRADE_ROWS: tuple[tuple[str, Callable[[Figures], str]], ...] = (
    ("Kicks scored", lambda figures: f"{figures['scored']} of {figures['graded']}"),
    ("Left out", lambda figures: _LEFT_OUT[figures["split"]]),
    ("Nearest profile, accuracy", _grade("nearest_profile")),
    ("Ranking model, accuracy of its first", _grade("ranking")),
    ("Ranking model, precision", _grade("ranking", "precision")),
    ("Ranking model, recall", _grade("ranking", "recall")),
    ("Speed alone, accuracy", _grade("speed_alone")),
    ("Always the commonest grade", _grade("commonest_grade")),
)


def _activity_rows(activity: Figures) -> Iterator[list[str]]:
    yield ["Seconds scored", str(activity["seconds"])]
    yield ["Balanced accuracy", _number(activity["balanced_accuracy"])]
    for label, recall in activity["recall_by_label"].items():
        yield [f"Recall of {label}", _number(recall)]
    if activity["met_rmse"] is not None:
        yield ["Energy RMSE, MET", _number(activity["met_rmse"], ".2f")]


def _confusion(table: Mapping[str, Mapping[str, int]]) -> str:
    rows = [[true, *map(str, counts.values())] for true, counts in table.items()]
    return _table(["Labelled, and recognised as", *next(iter(table.values()), ())], rows)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    return "\n".join(
        "| " + " | ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) + " |"
        for row in (header, rule, *rows)
    )
