import pyomo.environ as pyo
from models import Model

from tools import finite

FEATURES: list[str] = []
DOMAINS = {"continuous": pyo.Reals, "integer": pyo.Integers, "binary": pyo.Binary}


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = pyo.ConcreteModel()
    by_name = {v.name: v for v in model.variables}
    problem.x = pyo.Var(
        list(by_name),
        domain=lambda _, name: DOMAINS[by_name[name].kind],
        bounds=lambda _, name: (finite(by_name[name].lower), finite(by_name[name].upper)),
    )
    xs = [problem.x[name] for name in by_name]
    problem.c = pyo.Constraint([row.name for row in model.rows])
    for row in model.rows:
        problem.c[row.name] = (finite(row.lower), sum(a * xs[j] for j, a in row.terms.items()), finite(row.upper))
    problem.cost = pyo.Objective(expr=xs[0] + 3)
    for path in (lp_path, mps_path):
        problem.write(path, io_options={"symbolic_solver_labels": True})
    return pyo.check_optimal_termination(pyo.SolverFactory("appsi_highs").solve(problem, load_solutions=False))
