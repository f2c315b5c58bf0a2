"""Write a term as a book would."""

from typing import Any

import sympy

from cayleyviz.algebra.notation import Style, write_index
from cayleyviz.indices.index import Index
from cayleyviz.traces.terms import Term


def write_factors(term: Term, free: dict[str, Index], style: Style) -> list[str]:
    """Write each tensor and gamma. A summed index is upper the first time and lower the second."""
    seen: list[int] = []
    is_text = style == "text"

    def index(v: Any) -> str:
        if type(v) not in (int, str):  # a momentum on an index of ε
            return f"~{momentum(v)}" if is_text else f"{{}}^{{{momentum(v)}}}"
        is_lower, name = (v in seen, f"i{v}") if type(v) is int else (not free[v].raised, v)
        seen.append(v)
        return (
            "~."[is_lower] + name
            if is_text
            else f"{{}}{'^_'[is_lower]}{{{write_index(name, style)}}}"
        )

    def momentum(p: Any) -> str:
        text = str(p) if is_text else sympy.latex(p)
        return str(text if p.is_Symbol else f"({text})")

    def tensor(first: Any, *rest: Any) -> str:
        if len(rest) == 1 and type(first) is not str:
            return momentum(first) + index(rest[0])
        name = (("eta", "eps") if is_text else (r"\eta", r"\varepsilon"))[len(rest) > 1]
        return name + "".join(map(index, (first, *rest)))

    factors = [tensor(*vectors) for vectors in term.tensors]
    for label, five, word in term.lines:
        line = "" if not label else f"[{label}]" if is_text else rf"{{}}^{{({label})}}\!"
        gamma = f"gamma{line}" if is_text else rf"{line}\gamma"
        factors += [f"gamma5{line}" if is_text else f"{gamma}_5"] * five
        for v in word:
            if type(v) in (int, str):
                factors.append(gamma + index(v))
            else:
                slashed = {p: sympy.Symbol(rf"{{\not{{{momentum(p)}}}}}") for p in v.free_symbols}
                factors.append(
                    f"slash{line}({v})" if is_text else line + momentum(v.xreplace(slashed))
                )
    return factors
