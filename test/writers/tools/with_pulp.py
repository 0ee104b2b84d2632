import pulp
from models import Model

from tools import COMPARE, finite

FEATURES = ["empty"]


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = pulp.LpProblem("matrix")
    xs = [
        problem.add_variable(
            v.name, finite(v.lower), finite(v.upper), pulp.LpContinuous if v.kind == "continuous" else pulp.LpInteger
        )
        for v in model.variables
    ]
    for row in model.rows:
        for name, sense, limit in row.sides():
            problem += COMPARE[sense](pulp.lpSum(a * xs[j] for j, a in row.terms.items()), limit), name
    problem.writeLP(lp_path)
    problem.writeMPS(mps_path)
    problem.solve(pulp.HiGHS(msg=False))
    return problem.status == pulp.LpStatusOptimal
