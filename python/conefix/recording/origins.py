"""Notes where the user's code is when it makes a constraint or a variable. It runs for each, so it is lean."""

import datetime
import enum
import numbers
import os
import sys
import sysconfig
from collections import ChainMap
from collections.abc import Callable
from functools import wraps
from operator import itemgetter
from types import CodeType, FrameType
from typing import Any

from .source import Span, source_file

# Origins are stored on the libraries' own objects, so that they are freed and copied with them. They are plain tuples,
# so that a pickle of a model loads where conefix is not installed.
ORIGIN = "_conefix_origin"
# A file, a `Span` in it, and the names of the loop variables there.
Site = tuple[str, tuple[int, int, int, int], tuple[str, ...]]
# A site and the values of its loop variables: a tuple of them, unless there is exactly one.
Origin = tuple[Site, Any]

_LABELS = (str, numbers.Number, datetime.date, datetime.time, enum.Enum)
_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}
_Read = Callable[[Any], Any] | None


class _UsersFiles(dict[str, bool]):
    """Whether each file is the user's own, and not part of Python or of an installed package."""

    def __init__(self) -> None:
        self.other_folders = [sysconfig.get_path("stdlib"), os.path.dirname(os.path.dirname(__file__))]

    def __missing__(self, path: str) -> bool:
        is_installed = path.startswith(tuple(folder + os.sep for folder in self.other_folders))
        is_installed |= not _PACKAGE_FOLDERS.isdisjoint(path.split(os.sep))
        self[path] = not is_installed and os.path.isfile(path)
        return self[path]


users_files = _UsersFiles()
# By the identity of a code object, whose hash is slow. `_positions` keeps those objects alive.
_sites: dict[tuple[int, int], tuple[Site, _Read, bool]] = {}
_positions: dict[int, tuple[CodeType, list[Any]]] = {}


def origin_here() -> Origin | None:
    """The innermost frame of the user's own, above the function that calls this."""
    frame: FrameType | None = sys._getframe(1).f_back
    while frame is not None:
        code = frame.f_code
        if users_files[code.co_filename]:
            site, read, needs_globals = _sites.get((id(code), frame.f_lasti)) or _new_site(frame)
            if read is None:
                return site, ()
            try:
                return site, read(ChainMap(frame.f_locals, frame.f_globals) if needs_globals else frame.f_locals)
            except KeyError:
                return (site[0], site[1], ()), ()
        frame = frame.f_back
    return None


def loop_values(origin: Origin) -> dict[str, Any]:
    (_, _, names), values = origin
    return dict(zip(names, (values,) if len(names) == 1 else values, strict=True))


def record_constructor(made: Any) -> None:
    """From now on, each object of this class gets its origin."""
    construct = made.__init__

    @wraps(construct)
    def constructing(self: Any, *args: Any, **kwargs: Any) -> None:
        construct(self, *args, **kwargs)
        self._conefix_origin = origin_here()

    made.__init__ = constructing


def origins_on(container: Any) -> dict[Any, Origin | None]:
    """For a library whose parts cannot hold their own origins."""
    origins: dict[Any, Origin | None] = vars(container).setdefault(ORIGIN, {})
    return origins


def _new_site(frame: FrameType) -> tuple[Site, _Read, bool]:
    code = frame.f_code
    if id(code) not in _positions:
        _positions[id(code)] = code, list(code.co_positions())
    line, last_line, column, end_column = _positions[id(code)][1][frame.f_lasti // 2]
    line = line or frame.f_lineno or 1
    span = Span(line, column or 0, last_line or line, end_column or sys.maxsize)
    path = os.path.abspath(code.co_filename)
    local, scope = frame.f_locals, ChainMap(frame.f_locals, frame.f_globals)
    # Only labels are kept, so that recording holds no large object alive.
    names = tuple(name for name in source_file(path).loop_names(span) if _is_label(scope.get(name)))
    site = (path, (span.line, span.column, span.last_line, span.end_column), names)
    found = site, itemgetter(*names) if names else None, any(name not in local for name in names)
    _sites[id(code), frame.f_lasti] = found
    return found


def _is_label(value: Any) -> bool:
    if isinstance(value, tuple):
        return len(value) <= 6 and all(map(_is_label, value))
    return isinstance(value, _LABELS)
