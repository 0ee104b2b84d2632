import gurobipy
from models import Model

FEATURES = ["empty", "semicontinuous", "sos", "indicator"]
ENVIRONMENT = gurobipy.Env(params={"OutputFlag": 0})


def is_feasible(problem: gurobipy.Model) -> bool:
    problem.Params.DualReductions = 0
    problem.optimize()
    assert problem.Status in (gurobipy.GRB.OPTIMAL, gurobipy.GRB.INFEASIBLE), problem.Status
    return problem.Status == gurobipy.GRB.OPTIMAL


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = gurobipy.Model(env=ENVIRONMENT)
    xs = [problem.addVar(v.lower, v.upper, vtype=v.kind[0].upper(), name=v.name) for v in model.variables]
    for row in model.rows:
        total = gurobipy.quicksum(a * xs[j] for j, a in row.terms.items())
        (name, sense, limit), *others = row.sides()
        if row.indicator:
            switch, value = row.indicator
            problem.addGenConstrIndicator(xs[switch], value, total, sense, limit, name)
        elif others:
            problem.addRange(total, row.lower, row.upper, name)
        else:
            problem.addLConstr(total, sense, limit, name)
    for kind, members in model.sets:
        problem.addSOS(kind, [xs[j] for j in members])
    problem.setObjective(xs[0] + 3)
    for path in (lp_path, mps_path):
        problem.write(path)
    return is_feasible(problem)


def read_and_solve(path: str) -> bool:
    return is_feasible(gurobipy.read(path, ENVIRONMENT))
