"""Usage: elastic.py FILE.soc.json SECONDS. Native HiGHS on the plain elastic model of a linear system, in l1.

It solves again from nothing until SECONDS are spent, and prints the distance and the best time as JSON.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy import sparse

MOST_RUNS = 10


def elastic_model(system: dict[str, Any]) -> Any:
    """Each row that may move gets a slack for each way that helps. A hard row with one entry is given as a bound."""
    given, b = system["A"], np.array(system["b"], float)
    if isinstance(given, dict):
        A = sparse.csr_matrix((given["value"], (given["row"], given["col"])), given["shape"], dtype=float)
    else:
        A = sparse.csr_matrix(np.array(given, float))
    is_equality = np.concatenate([[cone["type"] == "zero"] * cone["size"] for cone in system["cones"]])
    is_soft = ~np.isin(np.arange(b.size), system.get("hard", []))
    weights = np.array(system.get("weights", np.ones(b.size)), float)
    identity = sparse.identity(b.size, format="csc")
    rows = sparse.hstack([A, identity[:, is_soft], -identity[:, is_soft & is_equality]], "csr")
    cost = np.concatenate([np.zeros(A.shape[1]), weights[is_soft], weights[is_soft & is_equality]])

    upper = np.where(is_equality, b, np.inf)
    least, most = np.where(np.arange(cost.size) < A.shape[1], -np.inf, 0), np.full(cost.size, np.inf)
    is_bound = ~is_soft & (np.diff(rows.indptr) == 1)
    bounds = rows[is_bound]
    ends = np.sort([b[is_bound] / bounds.data, upper[is_bound] / bounds.data], axis=0)
    np.maximum.at(least, bounds.indices, ends[0])
    np.minimum.at(most, bounds.indices, ends[1])

    kinds = np.zeros(cost.size, int)
    kinds[system.get("integer", [])] = int(highspy.HighsVarType.kInteger)
    for condition in system.get("semicontinuous", []):
        j = condition["variable"]
        kinds[j] += int(highspy.HighsVarType.kSemiContinuous)
        least[j], most[j] = condition["lower"], min(most[j], condition.get("upper", np.inf))

    matrix = rows[~is_bound].tocsc()
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = cost, least, most
    lp.row_lower_, lp.row_upper_ = b[~is_bound], upper[~is_bound]
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    lp.integrality_ = [highspy.HighsVarType(int(kind)) for kind in kinds]
    return lp


def main(path: str, seconds: str) -> None:
    lp = elastic_model(json.loads(Path(path).read_text()))
    times: list[float] = []
    while not times or (sum(times) < float(seconds) and len(times) < MOST_RUNS):
        started = time.perf_counter()
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.passModel(lp)
        highs.run()
        times.append(time.perf_counter() - started)
    print(json.dumps({"distance": highs.getObjectiveValue(), "seconds": min(times), "version": highs.version()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
