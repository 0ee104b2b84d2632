"""A module for each tool, which states a model through the tool's own interface.

Each has FEATURES and `write_and_solve(model, lp_path, mps_path)`, and may have AVOIDED and `read_and_solve(path)`.
"""

import math
import operator

COMPARE = {"<": operator.le, ">": operator.ge, "=": operator.eq}


def finite(limit: float) -> float | None:
    return limit if math.isfinite(limit) else None
