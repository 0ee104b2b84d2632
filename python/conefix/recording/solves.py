import os
import threading
from collections.abc import Callable
from functools import wraps
from typing import Any

# Given the model and what the solve returned or raised: the solver's word, such as "infeasible", or None for any other.
Ending = Callable[[Any, Any], str | None]


class SolveWatcher:
    """Tells of each solve that the script itself asked for, and that ended infeasible."""

    def __init__(self, on_infeasible: Callable[[Any, str], None]) -> None:
        self._on_infeasible = on_infeasible
        self._process = os.getpid()
        self._solving: set[int] = set()

    def watch(self, owner: type, method: str, ending: Ending, model_of: Callable[..., Any] | None = None) -> None:
        """`model_of` takes the method's arguments. Without it, the model is the method's object."""
        solve = vars(owner).get(method)
        if solve is None:
            return

        @wraps(solve)
        def solving(*args: Any, **kwargs: Any) -> Any:
            thread = threading.get_ident()
            # A solver's own subproblems may well be infeasible, and ending a forked worker would hang its pool.
            if thread in self._solving or os.getpid() != self._process:
                return solve(*args, **kwargs)
            model = model_of(*args, **kwargs) if model_of else args[0]
            self._solving.add(thread)
            try:
                outcome = solve(*args, **kwargs)
            except Exception as error:
                self._judge(model, error, ending)
                raise
            finally:
                self._solving.discard(thread)
            self._judge(model, outcome, ending)
            return outcome

        setattr(owner, method, solving)

    def _judge(self, model: Any, outcome: Any, ending: Ending) -> None:
        if model is not None and (word := ending(model, outcome)):
            self._on_infeasible(model, word)
