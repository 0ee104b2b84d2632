import linopy
import pandas as pd
import xarray as xr
from models import Model

FEATURES: list[str] = []
SENSES = {"<": "<=", ">": ">="}


def write_and_solve(model: Model, lp_path: str, mps_path: str) -> bool:
    problem = linopy.Model()
    items = pd.Index([v.name for v in model.variables], name="item")
    hours = pd.DatetimeIndex(["2030-01-01 12:00"], name="hour")
    x = problem.add_variables(
        xr.DataArray([[float(v.lower)] for v in model.variables], [items, hours]),
        xr.DataArray([[float(v.upper)] for v in model.variables], [items, hours]),
        name="2x4",
        integer=model.variables[0].kind != "continuous",
    )
    for sense, sign in SENSES.items():
        sides = [(name, row, limit) for row in model.rows for name, its, limit in row.sides() if its == sense]
        names = pd.Index([name for name, _, _ in sides], name="row")
        matrix = xr.DataArray(
            [[row.terms.get(j, 0.0) for j in range(len(items))] for _, row, _ in sides], [names, items]
        )
        limits = xr.DataArray([limit for _, _, limit in sides], [names])
        problem.add_constraints((x * matrix).sum("item"), sign, limits, name=f"limit-{len(problem.constraints)}")
    problem.add_objective(x.isel(item=0).sum())
    for path in (lp_path, mps_path):
        problem.to_file(path, explicit_coordinate_names=True, progress=False)
    return problem.solve("highs", io_api="direct", output_flag=False)[1] == "optimal"
