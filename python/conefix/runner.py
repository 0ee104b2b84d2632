"""`python -m conefix script.py`: runs a script as Python would, until a solve ends infeasible."""

import argparse
import builtins
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib.machinery import SourceFileLoader
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType, TracebackType
from typing import Any

from . import engine
from .errors import ConefixError
from .libraries import LIBRARIES, adapter_of, formulate
from .recording.imports import after_import
from .recording.links import place_of, save_linked
from .recording.origins import Site, entry_here, library_folders, origin_at, scripts
from .recording.solves import SolveWatcher

_PACKAGE = os.path.dirname(__file__) + os.sep


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m conefix",
        description="Runs a script. When a solve ends infeasible, prints the conflict and the suspects at the lines "
        "that made them, and exits with 1.",
        allow_abbrev=False,
    )
    parser.add_argument("--save", metavar="FOLDER", type=Path, help="keep the infeasible model and its link file there")
    parser.add_argument("command", metavar="script.py [args]", nargs=argparse.REMAINDER)
    given = parser.parse_args(arguments)
    if not given.command:
        parser.error("a script is needed")
    script = os.path.abspath(given.command[0])
    if not os.path.isfile(script):
        parser.error(f"there is no file {given.command[0]}")

    reporter = _Reporter(script, given.save and given.save.absolute())
    solves = SolveWatcher(reporter.report_and_stop)
    scripts.add(script)
    for library, module in LIBRARIES.items():
        after_import(module, partial(_watch, library, solves))
    try:
        _run_as_main(script, given.command)
    except SystemExit:
        if not reporter.has_reported:
            raise
    except Exception as error:
        shown = _without_own_frames(error.__traceback__)
        sys.excepthook(type(error), error.with_traceback(shown), shown)
        return 1
    # The script may have caught the exit, or have solved in another thread.
    return int(reporter.has_reported)


def _watch(library: str, solves: SolveWatcher) -> None:
    try:
        # An editable install lies outside site-packages.
        library_folders.extend(sys.modules[library].__path__)
        adapter_of(library).watch(solves)
    except (AttributeError, ImportError, TypeError) as error:
        print(f"conefix: warning: this version of {library} cannot be followed: {error}", file=sys.stderr)


def _run_as_main(script: str, command: Sequence[str]) -> None:
    """Unlike runpy, this leaves the script in place as `__main__`, for its threads and exit handlers."""
    module = ModuleType("__main__")
    vars(module).update(
        __file__=script, __cached__=None, __builtins__=builtins, __loader__=SourceFileLoader("__main__", script)
    )
    sys.modules["conefix.__main__"], sys.modules["__main__"] = sys.modules["__main__"], module
    sys.argv = list(command)
    if not sys.flags.safe_path:
        sys.path[0] = os.path.dirname(os.path.realpath(script))
    # Where the package is not installed, conefix_cvxpy lies beside it.
    if (beside := str(Path(_PACKAGE).parent)) not in sys.path:
        sys.path.append(beside)
    exec(compile(Path(script).read_bytes(), script, "exec", dont_inherit=True), vars(module))


def _without_own_frames(entry: TracebackType | None) -> TracebackType | None:
    kept: list[TracebackType] = []
    while entry is not None:
        if not entry.tb_frame.f_code.co_filename.startswith(_PACKAGE):
            kept.append(entry)
        entry = entry.tb_next
    for each in reversed(kept):
        entry = TracebackType(entry, each.tb_frame, each.tb_lasti, each.tb_lineno)
    return entry


class _Reporter:
    def __init__(self, script: str, folder: Path | None) -> None:
        self.script, self.folder = script, folder
        self.start = os.getcwd()
        self.has_reported = False

    def report_and_stop(self, model: Any, ending: str) -> None:
        if not self.has_reported:
            self.has_reported = True
            origin = origin_at(*entry_here())
            solve = origin[0] if origin else (self.script, (1, 0, 1, 0), ())
            try:
                self._report(model, ending, solve)
            except (ConefixError, OSError, TypeError, ValueError) as error:
                self._say(solve, "error", f'The solver ended "{ending}", and conefix cannot tell why: {error}')
        raise SystemExit(1)

    def _report(self, model: Any, ending: str, solve: Site) -> None:
        formulation = formulate(model)
        for warning in formulation.warnings:
            self._say(solve, "warning", warning)
        with TemporaryDirectory(prefix="conefix-") as scratch:
            link_file = save_linked(formulation, solve, self.folder or Path(scratch))
            _flush()
            found_none = engine.show(["diagnose", "--no-choices", "--", str(link_file)], self.start) == 0
        if found_none:
            # PuLP says "infeasible" for "infeasible or unbounded" too.
            hint = " The objective may be unbounded." if formulation.objective or "unbounded" in ending else ""
            self._say(solve, "error", f'The solver ended "{ending}", but conefix found no conflict.{hint}')

    def _say(self, site: Site, severity: str, message: str) -> None:
        place = place_of(site)
        path = Path(place["file"])
        shown = path.relative_to(self.start) if path.is_relative_to(self.start) else path
        _flush()
        print(f"{shown}:{place['line']}:{place['column']}: {severity}: {message}", file=sys.__stdout__, flush=True)


def _flush() -> None:
    """So that what the script has printed comes first."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
