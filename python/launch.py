"""How the editor starts `python -m conefix --save FOLDER SCRIPT` from the copy of the package that it ships.

Usage: python launch.py NODE FOLDER SCRIPT, each percent-encoded, since VS Code expands `${...}` in a task's arguments.
"""

import os
import sys
from urllib.parse import unquote

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"conefix needs Python 3.11 or later, and {sys.executable} is {sys.version.split()[0]}")
    here = os.path.dirname(os.path.abspath(__file__))
    if sys.path[0] != here:
        sys.path.insert(0, here)
    from conefix.runner import main

    node, folder, script = map(unquote, sys.argv[1:])
    os.environ.setdefault("CONEFIX_NODE", node)
    sys.exit(main(["--save", folder, script]))
