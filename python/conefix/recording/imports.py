import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any


def after_import(name: str, act: Callable[[], None]) -> None:
    """Acts once the script has imported the module, so that no library is loaded that it does not use."""
    if name in sys.modules:
        act()
    else:
        sys.meta_path.insert(0, _Finder(name, act))


class _Finder:
    def __init__(self, name: str, act: Callable[[], None]) -> None:
        self.name, self.act = name, act
        self.is_armed = True

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != self.name or not self.is_armed:
            return None
        self.is_armed = False
        try:
            spec = find_spec(name)
        finally:
            self.is_armed = True
        if spec is not None and spec.loader is not None:
            loader: Any = spec.loader
            execute = loader.exec_module

            def executing(module: ModuleType) -> None:
                execute(module)
                if module.__name__ == name and self.is_armed:
                    self.is_armed = False
                    self.act()

            loader.exec_module = executing
        return spec
