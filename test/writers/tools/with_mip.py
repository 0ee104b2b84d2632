import gzip
from pathlib import Path

import mip
from models import Model

from tools import COMPARE

FEATURES: list[str] = []
# It writes the blank as it is, and no reader can then tell where the name ends.
AVOIDED = ["two words"]


def new_problem() -> mip.Model:
    problem = mip.Model(solver_name=mip.CBC)
    problem.verbose = 0
    return problem


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = new_problem()
    xs = [
        problem.add_var(v.name, v.lower, v.upper, var_type=mip.CONTINUOUS if v.kind == "continuous" else mip.INTEGER)
        for v in model.variables
    ]
    for row in model.rows:
        for name, sense, limit in row.sides():
            problem.add_constr(COMPARE[sense](mip.xsum(a * xs[j] for j, a in row.terms.items()), limit), name)
    problem.objective = mip.minimize(xs[0])
    problem.write(lp_path)
    problem.write(mps_path)
    # Some builds of CBC add an ending of their own, and compress.
    for packed in Path(mps_path).parent.glob(f"{Path(mps_path).name}*.gz"):
        Path(mps_path).write_bytes(gzip.decompress(packed.read_bytes()))
    return problem.optimize() == mip.OptimizationStatus.OPTIMAL


def read_and_solve(path: str) -> bool:
    problem = new_problem()
    problem.read(path)
    return problem.optimize() == mip.OptimizationStatus.OPTIMAL
