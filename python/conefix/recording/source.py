"""What the text of the user's file says about a position in it."""

import ast
import linecache
import warnings
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple


class Span(NamedTuple):
    """As Python gives positions: lines from 1, columns in UTF-8 bytes from 0."""

    line: int
    column: int
    last_line: int
    end_column: int


class _Scope(NamedTuple):
    span: Span
    names: list[str]
    is_function: bool


_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class SourceFile:
    def __init__(self, path: str) -> None:
        self.lines = linecache.getlines(path)
        try:
            # Python has already said what it has to say about this file.
            with warnings.catch_warnings(action="ignore"):
                self.nodes = list(ast.walk(ast.parse("".join(self.lines))))
        except (SyntaxError, ValueError, RecursionError):
            self.nodes = []
        self.scopes = sorted(_scopes(self.nodes))

    def loop_names(self, span: Span) -> list[str]:
        """What may tell passes apart: the function's parameters, then its loops' variables, outermost first."""
        names: list[str] = []
        for scope in self.scopes:
            if scope.span[:2] <= span[:2] and span[2:] <= scope.span[2:]:
                names = scope.names if scope.is_function else names + scope.names
        return list(dict.fromkeys(names))

    def assigned_name(self, span: Span) -> str | None:
        """The `x` of `x = call(...)`, where the span is the call's."""
        return self._assigned.get(span)

    def stretch(self, span: Span) -> tuple[int, int]:
        """The column, from 1, and the length of the span's first line, in the UTF-16 units that editors count."""
        text = self.lines[span.line - 1].rstrip().encode() if 0 < span.line <= len(self.lines) else b""
        end = span.end_column if span.line == span.last_line else len(text)
        before, inside = (piece.decode(errors="ignore") for piece in (text[: span.column], text[span.column : end]))
        return len(before.encode("utf-16-le")) // 2 + 1, len(inside.encode("utf-16-le")) // 2

    @cached_property
    def _assigned(self) -> dict[Span, str]:
        names: dict[Span, str] = {}
        for node in self.nodes:
            if isinstance(node, ast.Assign):
                target, value = node.targets[0], node.value
                pairs = [(target, value)]
                if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
                    pairs = list(zip(target.elts, value.elts, strict=False))
                for target, value in pairs:
                    made = value.elt if isinstance(value, ast.ListComp) else value
                    made = value.value if isinstance(value, ast.DictComp) else made
                    if isinstance(target, ast.Name | ast.Attribute):
                        names[_span_of(made)] = target.id if isinstance(target, ast.Name) else target.attr
        return names


@cache
def source_file(path: str) -> SourceFile:
    return SourceFile(path)


def _span_of(node: ast.expr | ast.stmt) -> Span:
    return Span(node.lineno, node.col_offset, node.end_lineno or node.lineno, node.end_col_offset or 0)


def _scopes(nodes: list[ast.AST]) -> Iterator[_Scope]:
    for node in nodes:
        if isinstance(node, ast.For | ast.AsyncFor):
            yield _Scope(_span_of(node), _names_in(node.target), False)
        elif isinstance(node, _COMPREHENSIONS):
            yield _Scope(_span_of(node), [name for loop in node.generators for name in _names_in(loop.target)], False)
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda):
            parameters = node.args.posonlyargs + node.args.args + node.args.kwonlyargs
            yield _Scope(_span_of(node), [parameter.arg for parameter in parameters], True)


def _names_in(target: ast.expr) -> list[str]:
    names = [node for node in ast.walk(target) if isinstance(node, ast.Name) and node.id != "_"]
    return [node.id for node in sorted(names, key=_span_of)]
