"""Write a term as a book would."""

from typing import Any, NamedTuple

import sympy

from cayleyviz.algebra.notation import Style, write_index
from cayleyviz.indices.index import Index
from cayleyviz.scalars.protocol import Expr
from cayleyviz.traces.momenta import AnyIndex, FreeIndex, SummedIndex, Vectors
from cayleyviz.traces.terms import Line, Term


class _Templates(NamedTuple):
    """How one style writes each sign. Gammas have a place for the label of their line."""

    eta: str
    epsilon: str
    gamma: str
    gamma5: str
    label: str
    upper: str
    lower: str


_TEMPLATES = {
    "text": _Templates(
        eta="eta",
        epsilon="eps",
        gamma="gamma{}",
        gamma5="gamma5{}",
        label="[{}]",
        upper="~{}",
        lower=".{}",
    ),
    "notebook": _Templates(
        eta=r"\eta",
        epsilon=r"\varepsilon",
        gamma=r"{}\gamma",
        gamma5=r"{}\gamma_5",
        label=r"{{}}^{{({})}}\!",
        upper="{{}}^{{{}}}",
        lower="{{}}_{{{}}}",
    ),
}


def write_factors(term: Term, free: dict[str, Index], style: Style) -> list[str]:
    """Write each tensor and gamma, given the free indices by name."""
    writer = _Writer(free, style)
    factors = [writer.tensor(tensor) for tensor in term.tensors]
    for line in term.lines:
        factors += writer.line(line)
    return factors


class _Writer:
    """Writes one term. A summed index is upper the first time, and lower the second."""

    def __init__(self, free: dict[str, Index], style: Style) -> None:
        self.free = free
        self.style = style
        self.templates = _TEMPLATES[style]
        self.seen: set[SummedIndex] = set()

    def tensor(self, vectors: Vectors) -> str:
        if len(vectors) == 4:
            return self.templates.epsilon + "".join(map(self.index, vectors))
        first, second = vectors
        if isinstance(first, FreeIndex):
            return self.templates.eta + self.index(first) + self.index(second)
        return self.momentum(first) + self.index(second)

    def line(self, line: Line) -> list[str]:
        label, has_gamma5, word = line
        mark = self.templates.label.format(label) if label else ""
        factors = [self.templates.gamma5.format(mark)] if has_gamma5 else []
        for vector in word:
            if isinstance(vector, AnyIndex):
                factors.append(self.templates.gamma.format(mark) + self.index(vector))
            else:
                factors.append(self.slash(vector, mark))
        return factors

    def index(self, vector: Any) -> str:
        """Write an index, or a momentum that stands in the place of one."""
        if isinstance(vector, FreeIndex):
            name = write_index(vector, self.style)
            is_upper = self.free[vector].raised
        elif isinstance(vector, SummedIndex):
            name = write_index(f"i{vector}", self.style)
            is_upper = vector not in self.seen
            self.seen.add(vector)
        else:
            name = self.momentum(vector)
            is_upper = True
        template = self.templates.upper if is_upper else self.templates.lower
        return template.format(name)

    def momentum(self, p: Expr) -> str:
        text = str(p) if self.style == "text" else sympy.latex(p)
        return text if p.is_Symbol else f"({text})"

    def slash(self, p: Expr, mark: str) -> str:
        if self.style == "text":
            return f"slash{mark}({p})"
        slashed = {x: sympy.Symbol(rf"{{\not{{{self.momentum(x)}}}}}") for x in p.free_symbols}
        return mark + self.momentum(p.xreplace(slashed))
