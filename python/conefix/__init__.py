"""Find out why a PuLP, Pyomo, CVXPY, linopy or gurobipy model is infeasible.

    print(conefix.explain(model))     constraints that cannot hold together
    print(conefix.suspects(model))    single numbers that are probably wrong
    print(conefix.correct(model))     the least change that makes it feasible

`python -m conefix script.py` marks the conflict in a script. This package only translates: the bundled command line
does all the analysis.
"""

from .api import correct, explain, suspects
from .errors import ConefixError, UnsupportedModelError
from .options import Options
from .results import Change, Conflict, Correction, Explanation, Member, Suspect, Suspects

__all__ = [
    "Change",
    "ConefixError",
    "Conflict",
    "Correction",
    "Explanation",
    "Member",
    "Options",
    "Suspect",
    "Suspects",
    "UnsupportedModelError",
    "correct",
    "explain",
    "suspects",
]
