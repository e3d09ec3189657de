"""Queries that are turned into SQL once. Django takes longer over that than SQLite over the rows.

Only the SQL is kept: every call reads the database anew.
"""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache, wraps
from itertools import count
from typing import Any, TypeVar, TypeVarTuple
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import QuerySet

Arguments = TypeVarTuple("Arguments")
Row = TypeVar("Row")

_KEPT_STATEMENTS = 512
_OTHER_STAND_INS = 10**6
# Values that no query holds as a constant, and that fit every id column.
_STAND_INS: dict[type, Callable[[int], object]] = {
    UUID: lambda number: UUID(int=2**127 + number),
    int: lambda number: 2**30 + number,
    datetime: lambda number: datetime(1901, 1, 1, tzinfo=UTC) + timedelta(seconds=number),
}


def prepared(
    build: Callable[[*Arguments], QuerySet[Any, Row]],
) -> Callable[[*Arguments], list[Row]]:
    """Has a function that builds a queryset return its rows.

    `build` is given stand-ins for ids and times, alone or in lists and sets, and may only filter
    by them. Any other argument comes as it is, and each of its values gets its own statement.
    An empty list or set finds nothing.
    """

    @wraps(build)
    def rows(*arguments: *Arguments) -> list[Row]:
        values: list[Any] = []
        shapes = tuple(_shape(each, values) for each in arguments)
        return [] if () in shapes else _statement(build, shapes).run(values)

    return rows


def _shape(argument: object, values: list[Any]) -> object:
    """What decides the SQL. The rest is added to `values`."""
    if isinstance(argument, list | set | tuple):
        return tuple(_shape(each, values) for each in argument)
    if type(argument) in _STAND_INS:
        values.append(argument)
        return type(argument)
    return argument


def _stand_in(shape: object, numbers: Iterator[int]) -> Any:
    if isinstance(shape, tuple):
        return [_stand_in(each, numbers) for each in shape]
    return _STAND_INS[shape](next(numbers)) if isinstance(shape, type) else shape


def _adapted(value: object, database: BaseDatabaseWrapper) -> object:
    if isinstance(value, UUID):
        return value if database.features.has_native_uuid_field else value.hex
    return database.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value


@dataclass(frozen=True)
class _Place:
    index: int  # among a call's values


def _compiled(
    build: Callable[..., QuerySet], shapes: tuple[object, ...], first: int
) -> tuple[QuerySet, Any, str, list[object]]:
    """With a place for each parameter that is a stand-in."""
    arguments, stand_ins = _stand_in(shapes, count(first)), list[Any]()
    _shape(arguments, stand_ins)
    rows = build(*arguments)
    compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
    sql, parameters = compiler.as_sql()
    places = {_adapted(x, compiler.connection): _Place(at) for at, x in enumerate(stand_ins)}
    return rows, compiler, sql, [places.get(each, each) for each in parameters]


class _Statement:
    def __init__(self, build: Callable[..., QuerySet], shapes: tuple[object, ...]) -> None:
        self._rows, self._compiler, self._sql, self._parameters = _compiled(build, shapes, 0)
        # A value that was worked out from an argument, or from the clock, would be kept for ever.
        if _compiled(build, shapes, _OTHER_STAND_INS)[2:] != (self._sql, self._parameters):
            raise TypeError(f"{build.__name__} must filter by its arguments as they are given.")
        columns = [column for column, *_ in self._compiler.select[: self._compiler.col_count]]
        self._converters = self._compiler.get_converters(columns)

    def run(self, values: list[Any]) -> list[Any]:
        database = connections[DEFAULT_DB_ALIAS]
        parameters = tuple(
            _adapted(values[each.index], database) if isinstance(each, _Place) else each
            for each in self._parameters
        )
        # Copies, as threads share the statement but not their connections.
        compiler: Any = copy(self._compiler)
        compiler.connection = database
        compiler.as_sql = lambda: (self._sql, parameters)
        compiler.get_converters = lambda _: self._converters
        rows: Any = self._rows.all()
        rows.query.get_compiler = lambda *_, **__: compiler
        return list(rows)


_statement = lru_cache(_KEPT_STATEMENTS)(_Statement)
