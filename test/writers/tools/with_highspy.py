import highspy
from models import Model

FEATURES = ["empty", "semicontinuous"]
TYPES = {
    "continuous": highspy.HighsVarType.kContinuous,
    "integer": highspy.HighsVarType.kInteger,
    "binary": highspy.HighsVarType.kInteger,
    "semicontinuous": highspy.HighsVarType.kSemiContinuous,
}


def new_problem() -> highspy.Highs:
    problem = highspy.Highs()
    problem.silent()
    return problem


def is_feasible(problem: highspy.Highs) -> bool:
    problem.run()
    status = problem.getModelStatus()
    assert status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible), status
    return status == highspy.HighsModelStatus.kOptimal


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = new_problem()
    for v in model.variables:
        problem.addVariable(v.lower, v.upper, type=TYPES[v.kind], name=v.name)
    for i, row in enumerate(model.rows):
        problem.addRow(row.lower, row.upper, len(row.terms), list(row.terms), list(row.terms.values()))
        problem.passRowName(i, row.name)
    for path in (lp_path, mps_path):
        problem.writeModel(path)
    return is_feasible(problem)


def read_and_solve(path: str) -> bool:
    problem = new_problem()
    assert problem.readModel(path) != highspy.HighsStatus.kError, path
    return is_feasible(problem)
