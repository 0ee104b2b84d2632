"""Notes where the user's code is when it makes a constraint or a variable. It runs for each, so it is lean."""

import datetime
import enum
import numbers
import os
import sys
import sysconfig
from collections import ChainMap
from functools import wraps
from operator import itemgetter
from types import CodeType, FrameType
from typing import Any

from .source import Span, source_file

# Origins are stored on the libraries' own objects, so that they are freed and copied with them. They are plain tuples,
# so that a pickle of a model loads where conefix is not installed. Code that runs often spells this name out.
ORIGIN = "_conefix_origin"
# A file, a `Span` in it, and the names of the loop variables there.
Site = tuple[str, tuple[int, int, int, int], tuple[str, ...]]
# A site, then the value of each of its loop variables.
Origin = tuple[Site, *tuple[Any, ...]]

_LABELS = (str, numbers.Number, datetime.date, datetime.time, enum.Enum)
_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}

# Code in these is not the user's own, like that in an installed package. The script itself always is.
library_folders = [sysconfig.get_path("stdlib"), os.path.dirname(os.path.dirname(__file__))]
scripts: set[str] = set()

# A site, what reads its loop variables from a scope, how many they are, and whether some are global.
_Reader = tuple[Site, Any, int, bool]
# For each code object by its identity, since its hash is slow: its sites by instruction, or None if it is not the
# user's. `_positions` keeps the objects alive, so that no identity is used again.
_readers: dict[int, dict[int, _Reader] | None] = {}
_positions: dict[int, tuple[CodeType, list[Any]]] = {}


def origin_here() -> Origin | None:
    """The innermost frame of the user's own, above the function that calls this."""
    frame: FrameType | None = sys._getframe(2)
    while frame is not None:
        try:
            readers = _readers[id(frame.f_code)]
        except KeyError:
            readers = _meet(frame.f_code)
        if readers is not None:
            site, read, count, needs_globals = readers.get(frame.f_lasti) or _new_reader(frame, readers)
            if count == 0:
                return (site,)
            try:
                values = read(ChainMap(frame.f_locals, frame.f_globals) if needs_globals else frame.f_locals)
            except KeyError:
                return (site, *[None] * count)
            return (site, values) if count == 1 else (site,) + values  # noqa: RUF005 (unpacking goes through a list)
        frame = frame.f_back
    return None


def loop_values(origin: Origin) -> dict[str, Any]:
    return dict(zip(origin[0][2], origin[1:], strict=True))


def record_constructor(made: Any, unless_from: str = "") -> None:
    """From now on, each object of this class gets its origin, but for those that the library makes in that file."""
    construct = made.__init__

    @wraps(construct)
    def constructing(self: Any, *args: Any, **kwargs: Any) -> None:
        construct(self, *args, **kwargs)
        if not unless_from or sys._getframe(1).f_code.co_filename != unless_from:
            self._conefix_origin = origin_here()

    made.__init__ = constructing


def origins_on(container: Any) -> dict[Any, Origin | None]:
    """For a library whose parts cannot hold their own origins."""
    origins: dict[Any, Origin | None] = vars(container).setdefault(ORIGIN, {})
    return origins


def _meet(code: CodeType) -> dict[int, _Reader] | None:
    path = code.co_filename
    is_installed = path.startswith(tuple(folder + os.sep for folder in library_folders))
    is_installed |= not _PACKAGE_FOLDERS.isdisjoint(path.split(os.sep))
    is_users = path in scripts or (not is_installed and os.path.isfile(path))
    _positions[id(code)] = code, list(code.co_positions()) if is_users else []
    _readers[id(code)] = {} if is_users else None
    return _readers[id(code)]


def _new_reader(frame: FrameType, readers: dict[int, _Reader]) -> _Reader:
    code, positions = _positions[id(frame.f_code)]
    line, last_line, column, end_column = positions[frame.f_lasti // 2]
    line = line or frame.f_lineno or 1
    span = Span(line, column or 0, last_line or line, end_column or sys.maxsize)
    path = os.path.abspath(code.co_filename)
    scope = ChainMap(frame.f_locals, frame.f_globals)
    # Only labels are kept, so that recording holds no large object alive.
    names = tuple(name for name in source_file(path).loop_names(span) if _is_label(scope.get(name)))
    site = (path, (span.line, span.column, span.last_line, span.end_column), names)
    needs_globals = any(name not in frame.f_locals for name in names)
    readers[frame.f_lasti] = site, names and itemgetter(*names), len(names), needs_globals
    return readers[frame.f_lasti]


def _is_label(value: Any) -> bool:
    if isinstance(value, tuple):
        return len(value) <= 6 and all(map(_is_label, value))
    return isinstance(value, _LABELS)
