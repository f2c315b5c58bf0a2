"""Write a term as a book would."""

from typing import Any

import sympy

from cayleyviz.algebra.notation import Style, write_index
from cayleyviz.indices.index import Index
from cayleyviz.traces.terms import Term

#: η, ε, a gamma and γ5 on a line, that line's label, and an upper and a lower index.
_TEXT = "eta", "eps", "gamma{}", "gamma5{}", "[{}]", "~{}", ".{}"
_LATEX = r"\eta", r"\varepsilon", r"{}\gamma", r"{}\gamma_5", r"{{}}^{{({})}}\!"
_FORMS = {"text": _TEXT, "notebook": (*_LATEX, "{{}}^{{{}}}", "{{}}_{{{}}}")}


def write_factors(term: Term, free: dict[str, Index], style: Style) -> list[str]:
    """Write each tensor and gamma. A summed index is upper the first time and lower the second."""
    (eta, eps, gamma, gamma5, label_form, *levels), seen = _FORMS[style], []

    def index(v: Any) -> str:
        seen.append(v)
        is_lower = not free[v].raised if v in free else type(v) is int and seen.count(v) > 1
        name = f"i{v}" if type(v) is int else v
        return levels[is_lower].format(write_index(name, style) if type(name) is str else whole(v))

    def whole(p: Any) -> str:
        return ("{}" if p.is_Symbol else "({})").format(p if style == "text" else sympy.latex(p))

    def slash(p: Any, line: str) -> str:
        slashed = {x: sympy.Symbol(rf"{{\not{{{whole(x)}}}}}") for x in p.free_symbols}
        return f"slash{line}({p})" if style == "text" else line + whole(p.xreplace(slashed))

    factors = []
    for first, *rest in term.tensors:
        name = eps + index(first) if rest[1:] else eta + index(first) if first in free else ""
        factors.append((name or whole(first)) + "".join(map(index, rest)))
    for label, five, word in term.lines:
        line = label_form.format(label) if label else ""
        factors += [gamma5.format(line)] * five
        own = gamma.format(line)
        factors += [own + index(v) if type(v) in (int, str) else slash(v, line) for v in word]
    return factors
