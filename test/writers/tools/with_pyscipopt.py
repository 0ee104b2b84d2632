import pyscipopt
from models import Model

from tools import finite

FEATURES = ["empty", "sos", "indicator"]
# It writes the blank as it is, and no reader can then tell where the name ends.
AVOIDED = ["two words"]


def new_problem() -> pyscipopt.Model:
    problem = pyscipopt.Model()
    problem.hideOutput()
    return problem


def is_feasible(problem: pyscipopt.Model) -> bool:
    problem.optimize()
    assert problem.getStatus() in ("optimal", "infeasible"), problem.getStatus()
    return problem.getStatus() == "optimal"


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = new_problem()
    xs = [problem.addVar(v.name, v.kind[0].upper(), finite(v.lower), finite(v.upper)) for v in model.variables]
    for row in model.rows:
        total = pyscipopt.quicksum(a * xs[j] for j, a in row.terms.items())
        constraint = pyscipopt.ExprCons(total, finite(row.lower), finite(row.upper))
        if row.indicator:
            switch, value = row.indicator
            problem.addConsIndicator(constraint, xs[switch], activeone=value == 1, name=row.name)
        else:
            problem.addCons(constraint, row.name)
    for kind, members in model.sets:
        add = problem.addConsSOS1 if kind == 1 else problem.addConsSOS2
        add([xs[j] for j in members], name=f"set{kind}")
    for path in (lp_path, mps_path):
        problem.writeProblem(path, verbose=False)
    return is_feasible(problem)


def read_and_solve(path: str) -> bool:
    problem = new_problem()
    problem.readProblem(path)
    return is_feasible(problem)
