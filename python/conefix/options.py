"""The command line's flags as keyword arguments."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal, TypedDict

StrPath = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """In `hard`, `only` and `weight`, a constraint or a family of the model may stand for a name or a glob."""

    hard: Any
    only: Any
    weight: Mapping[Any, float] | Iterable[tuple[Any, float]]
    relax_bounds: bool
    relax_integers: bool
    skip_unsupported: bool
    margin: float
    norm: Literal["l2", "l1", "linf"]
    fewest: bool
    method: Literal["auto", "full", "reduced", "direct"]
    tolerance: float
    time_limit: float
    optimize: bool
    slack: float
    report: StrPath
    # The rest are for a path only.
    out: StrPath
    out_optimum: StrPath
    conflict: int
    b: StrPath
    cones: str
    side: Literal["primal", "dual"]
    a_name: str
    b_name: str
    sheet: str
    column: Mapping[str, str]
    no_choices: bool


FOR_PATHS_ONLY = ("out", "out_optimum", "conflict", "b", "cones", "side", "a_name", "b_name", "sheet", "column")


def flags_of(options: Mapping[str, Any], pattern_of: Callable[[Any], str]) -> list[str]:
    """The engine checks the values, so that there is one set of rules."""
    for name in options:
        if name not in Options.__annotations__:
            raise TypeError(f"there is no option {name!r}; the options are {', '.join(Options.__annotations__)}")
    return [
        f"--{name.replace('_', '-')}{text}"
        for name, value in options.items()
        if value is not None and value is not False
        for text in _texts(name, value, pattern_of)
    ]


def _texts(name: str, value: Any, pattern_of: Callable[[Any], str]) -> Iterator[str]:
    """What follows the flag, each time that it is given."""
    if value is True:
        yield ""
    elif name in ("hard", "only"):
        # A library's family of constraints may be iterable too, but stands for itself.
        items = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple | set) else [value]
        )
        yield from (f"={pattern_of(item)}" for item in items)
    elif name in ("weight", "column"):
        pairs = value.items() if isinstance(value, Mapping) else value
        yield from (f"={pattern_of(key)}={setting}" for key, setting in pairs)
    else:
        yield f"={os.fspath(value) if isinstance(value, os.PathLike) else value}"
