"""Usage: python build.py LIBRARY CONSTRAINTS. Builds a model of that size, and prints the processor seconds it took.

The rows have two terms, so that there is as little as possible beside which recording could hide.
"""

import sys
import time
from importlib import import_module
from typing import Any

PLANTS = 50


def with_pulp(pulp: Any, hours: int) -> Any:
    problem = pulp.LpProblem("plan")
    power = problem.add_variable_dicts("power", (range(PLANTS), range(hours + 1)), 0, 100)
    for plant in range(PLANTS):
        for hour in range(hours):
            problem += power[plant][hour + 1] - power[plant][hour] <= 5, f"ramp_{plant}_{hour}"
    return problem


def with_pyomo(pyo: Any, hours: int) -> Any:
    """A ConstraintList, where each constraint is recorded. A rule's family is recorded once."""
    model = pyo.ConcreteModel()
    model.power = pyo.Var(range(PLANTS), range(hours + 1), bounds=(0, 100))
    model.ramp = pyo.ConstraintList()
    for plant in range(PLANTS):
        for hour in range(hours):
            model.ramp.add(model.power[plant, hour + 1] - model.power[plant, hour] <= 5)
    return model


def with_cvxpy(cp: Any, hours: int) -> Any:
    power = [cp.Variable() for _ in range(hours + 1)]
    ramps = [power[hour + 1] <= power[hour] for _ in range(PLANTS) for hour in range(hours)]
    return cp.Problem(cp.Minimize(0), ramps)


def with_linopy(linopy: Any, hours: int) -> Any:
    model = linopy.Model()
    for plant in range(PLANTS):
        power = model.add_variables(0, 100, coords={"hour": range(hours)}, name=f"power_{plant}")
        model.add_constraints(power - power.roll(hour=1) <= 5, name=f"ramp_{plant}")
    return model


BUILDERS = {"pulp": with_pulp, "pyomo.environ": with_pyomo, "cvxpy": with_cvxpy, "linopy": with_linopy}

if __name__ == "__main__":
    library = import_module(sys.argv[1])
    start = time.process_time()
    built = BUILDERS[sys.argv[1]](library, int(sys.argv[2]) // PLANTS)
    print(time.process_time() - start)
