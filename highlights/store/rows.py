"""Writing to a row sparingly, giving it its children, and naming what it was made from."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Model


def key_of(*inputs: object) -> str:
    return hashlib.sha256(json.dumps(inputs, default=str, sort_keys=True).encode()).hexdigest()[:32]


def assign(row: Model, **fields: Any) -> None:
    """Write those fields that differ, and no others."""
    changed = {name: value for name, value in fields.items() if getattr(row, name) != value}
    for name, value in changed.items():
        setattr(row, name, value)
    if changed:
        row.save(update_fields=list(changed))


def attach(parents: Sequence[Model], relation: str, children: Iterable[Model]) -> None:
    """What `prefetch_related(relation)` does, with children that have been fetched already."""
    if not parents:
        return
    field = getattr(type(parents[0]), relation).field
    by_parent = defaultdict(list)
    for child in children:
        by_parent[getattr(child, field.attname)].append(child)
    for parent in parents:
        own = getattr(parent, relation).all()  # so that filtering it further still works
        own._result_cache, own._prefetch_done = by_parent[parent.pk], True
        vars(parent).setdefault("_prefetched_objects_cache", {})[relation] = own
        for child in own:
            field.set_cached_value(child, parent)
