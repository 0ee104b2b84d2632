"""One layout of a result, as text for a terminal and as HTML for a notebook. The user's names stay text in both."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

_MOST_ROWS = 30
# Control characters, line separators and the marks that reorder text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block = str | Table


class Displayed(ABC):
    @abstractmethod
    def _blocks(self) -> list[Block]:
        """Paragraphs and tables, the headline first."""

    def __repr__(self) -> str:
        return "\n\n".join(
            _harmless(block) if isinstance(block, str) else _text_table(block) for block in self._shown()
        )

    def _repr_html_(self) -> str:
        headline, *others = (
            _html_text(block) if isinstance(block, str) else _html_table(block) for block in self._shown()
        )
        paragraphs = (block if block.startswith("<table") else f"<p>{block}</p>" for block in others)
        # The classes keep MathJax away from a name with dollar signs.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{headline}</strong></p>{"".join(paragraphs)}</div>'
        )

    def _shown(self) -> list[Block]:
        shown: list[Block] = []
        for block in self._blocks():
            if isinstance(block, str):
                shown += [block] if block else []
            elif block.rows:
                used = [k for k in range(len(block.header)) if any(row[k] for row in block.rows)]
                header, *rows = ([row[k] for k in used] for row in [block.header, *block.rows[:_MOST_ROWS]])
                rest = len(block.rows) - len(rows)
                shown += [Table(header, rows), *([f"And {rest:,} more."] if rest else [])]
        return shown


def _harmless(text: str) -> str:
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _text_table(table: Table) -> str:
    rows = [[_harmless(cell) for cell in row] for row in [table.header, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in rows)


def _html_text(text: str) -> str:
    return escape(_harmless(text))


def _html_table(table: Table) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return (
            "<tr>" + "".join(f'<{tag} style="text-align:left">{_html_text(cell)}</{tag}>' for cell in cells) + "</tr>"
        )

    body = "".join(line("td", row) for row in table.rows)
    return f"<table><thead>{line('th', table.header)}</thead><tbody>{body}</tbody></table>"
