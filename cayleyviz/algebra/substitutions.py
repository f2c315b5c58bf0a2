"""Read the arguments of ``subs``."""

from dataclasses import dataclass
from typing import Any

from cayleyviz.errors import wrong_type
from cayleyviz.scalars.protocol import is_relation


class BaseIndex:
    """Base of `Index`. By it a multivector tells the substitutions that are meant for families."""

    value: Any


@dataclass(frozen=True, eq=False)
class Substitution:
    """What ``index == value`` gives. It is true if the two sides are the same index."""

    lhs: BaseIndex
    rhs: Any

    def __bool__(self) -> bool:
        # Compare the fields, since `==` on the indices would only give another substitution.
        return isinstance(self.rhs, BaseIndex) and vars(self.lhs) == vars(self.rhs)


def read_substitutions(arguments: tuple[Any, ...]) -> list[tuple[Any, Any]]:
    """List (old, new) pairs, given one old and new, equations, a dictionary or a list of pairs."""
    pairs = []
    for item in _items(arguments):
        if _is_equation(item):
            pairs.append((item.lhs, item.rhs))
        elif isinstance(item, list | tuple) and len(item) == 2:
            pairs.append((item[0], item[1]))
        else:
            wanted = "subs(old, new), a dictionary, a list of pairs or index == value"
            advice = "for a SymPy symbol write subs(s, 0), not subs(s == 0)"
            raise wrong_type(wanted, arguments, advice)
    return pairs


def _items(arguments: tuple[Any, ...]) -> list[Any]:
    """List what should each be an equation or a pair."""
    if len(arguments) == 2 and not _is_equation(arguments[0]):
        return [arguments]
    if len(arguments) == 1 and isinstance(arguments[0], dict):
        return list(arguments[0].items())
    if len(arguments) == 1 and isinstance(arguments[0], list | tuple):
        return list(arguments[0])
    return list(arguments)


def _is_equation(item: object) -> bool:
    return isinstance(item, Substitution) or is_relation(item)
