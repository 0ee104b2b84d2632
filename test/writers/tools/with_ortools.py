from pathlib import Path

from models import Model
from ortools.linear_solver import pywraplp

FEATURES = ["empty"]


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    solver = pywraplp.Solver.CreateSolver("SCIP")
    xs = [solver.Var(v.lower, v.upper, v.kind != "continuous", v.name) for v in model.variables]
    for row in model.rows:
        constraint = solver.RowConstraint(row.lower, row.upper, row.name)
        for j, a in row.terms.items():
            constraint.SetCoefficient(xs[j], a)
    solver.Minimize(xs[0] + 3)
    Path(lp_path).write_text(solver.ExportModelAsLpFormat(False), encoding="utf-8")
    Path(mps_path).write_text(solver.ExportModelAsMpsFormat(False, False), encoding="utf-8")
    return solver.Solve() == solver.OPTIMAL
