"""conefix must agree with each tool about the files that it writes, and solvers must read what conefix writes."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from models import Model, models

HERE = Path(__file__).parent
CLI = HERE.parents[1] / "dist" / "cli.js"
WRITERS = ["pulp", "pyomo", "mip", "linopy", "ortools", "highspy", "pyscipopt", "gurobipy"]


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def tool_verdicts(tool: str, task: str, folder: Path) -> dict[str, bool]:
    run(sys.executable, HERE / "run_tool.py", tool, task, folder)
    return json.loads((folder / f"{tool}.json").read_text())


@pytest.mark.parametrize("tool", WRITERS)
def test_verdict_is_the_writers_own(tool: str, tmp_path: Path) -> None:
    theirs = tool_verdicts(tool, "write", tmp_path)
    ours = json.loads(run("node", HERE / "verdicts.mjs", *(tmp_path / name for name in theirs)))
    assert set(theirs.values()) == {True, False}
    wrong = [
        f"{name}: {ours[name]}" for name, yes in theirs.items() if ours[name] != ("feasible" if yes else "infeasible")
    ]
    assert not wrong, "\n".join(wrong)


def native_file(model: Model) -> dict[str, object]:
    """The model as a .soc.json system."""
    rows: list[tuple[str, dict[int, float], float, bool]] = []
    indicators, semicontinuous = [], []
    for row in model.rows:
        for name, sense, limit in row.sides():
            sign = 1 if sense == ">" else -1
            if row.indicator:
                indicators.append({"row": len(rows), "variable": row.indicator[0], "value": row.indicator[1]})
            rows.append((name, {j: sign * a for j, a in row.terms.items()}, sign * limit, False))
    for j, v in enumerate(model.variables):
        if v.kind == "semicontinuous":
            semicontinuous.append({"variable": j, "lower": v.lower, "upper": v.upper})
        else:
            rows += [
                ("", {j: sign}, sign * end, True) for sign, end in ((1, v.lower), (-1, v.upper)) if abs(end) < 1e20
            ]
    return {
        "version": 2,
        "A": [[terms.get(j, 0) for j in range(len(model.variables))] for _, terms, _, _ in rows],
        "b": [limit for _, _, limit, _ in rows],
        "cones": [{"type": "nonneg", "size": len(rows)}],
        "hard": [i for i, (_, _, _, hard) in enumerate(rows) if hard],
        "rowNames": [name for name, _, _, _ in rows],
        "variableNames": [v.name for v in model.variables],
        "integer": [j for j, v in enumerate(model.variables) if v.kind in ("integer", "binary")],
        "sos": [{"type": kind, "variables": members} for kind, members in model.sets],
        "indicators": indicators,
        "semicontinuous": semicontinuous,
    }


def convert(systems: dict[str, tuple[dict[str, object], bool]], folder: Path) -> dict[str, bool]:
    """Has conefix write each system as LP and MPS, and returns whether each file should be feasible."""
    expected = {}
    for name, (system, feasible) in systems.items():
        source = folder / f"{name}.soc.json"
        source.write_text(json.dumps(system))
        for ending in ("lp", "mps"):
            run("node", CLI, "convert", source, folder / f"{name}.{ending}")
            expected[f"{name}.{ending}"] = feasible
    return expected


@pytest.mark.parametrize(
    ("solvers", "features"),
    [
        (["mip"], ["empty"]),
        (["highspy"], ["empty", "semicontinuous"]),
        (["pyscipopt", "gurobipy"], ["empty", "semicontinuous", "sos", "indicator"]),
    ],
)
def test_solvers_read_what_convert_writes(solvers: list[str], features: list[str], tmp_path: Path) -> None:
    chosen = [m for m in models(features) if m.name.startswith(("awkward_integer_up", "words_integer_down"))]
    expected = convert({m.name: (native_file(m), m.feasible) for m in chosen}, tmp_path)
    for solver in solvers:
        assert tool_verdicts(solver, "read", tmp_path) == expected, solver


def test_solvers_read_cones(tmp_path: Path) -> None:
    def system(cone: str, heads: list[float]) -> dict[str, object]:
        """x = 4 and y = 2, with (x - 1, 2 y), of length 5, as the tail of the cone."""
        return {
            "A": [[1, 0], [0, 1], *([0, 0] for _ in heads), [1, 0], [0, 2]],
            "b": [4, 2, *(-head for head in heads), 1, 0],
            "cones": [{"type": "zero", "size": 2}, {"type": cone, "size": len(heads) + 2}],
        }

    systems = {}
    for word, size, feasible in (("yes", 5.1, True), ("no", 4.9, False)):
        systems[f"soc_{word}"] = (system("soc", [size]), feasible)
        systems[f"rsoc_{word}"] = (system("rsoc", [size, 2.5]), feasible)
        systems[f"convex_{word}"] = (system("rsoc", [size, 2.5]) | {"hard": [3, 4, 5]}, feasible)
    expected = convert(systems, tmp_path)
    for solver in ("pyscipopt", "gurobipy"):
        assert tool_verdicts(solver, "read", tmp_path) == expected, solver
