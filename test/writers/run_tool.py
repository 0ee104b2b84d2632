"""Runs one tool in a process of its own, since several bundle versions of HiGHS that cannot be loaded together.

    run_tool.py TOOL write FOLDER     writes each model as LP and MPS
    run_tool.py TOOL read FOLDER      reads each LP and MPS file

Either leaves the tool's own verdicts in FOLDER/TOOL.json, as {file: feasible}.
"""

import importlib
import json
import sys
from pathlib import Path

from models import models


def main(name: str, task: str, folder: Path) -> None:
    tool = importlib.import_module(f"tools.with_{name}")
    verdicts = {}
    if task == "write":
        for model in models(tool.FEATURES, getattr(tool, "AVOIDED", ())):
            paths = [folder / f"{model.name}.{ending}" for ending in ("lp", "mps")]
            feasible = tool.write_and_solve(model, *map(str, paths))
            assert feasible == model.feasible, f"{name} disagrees with the design of {model.name}"
            verdicts |= {path.name: feasible for path in paths}
    else:
        verdicts = {path.name: tool.read_and_solve(str(path)) for path in sorted(folder.glob("*.[lm]p*"))}
    (folder / f"{name}.json").write_text(json.dumps(verdicts))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
