"""The forms in which kingdon can run a function. Which is fastest depends on the job."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Form:
    """`registered` is None for bare operators, and else "recorded" or "symbolic"."""

    registered: str | None
    uses_numba: bool

    def __str__(self):
        name = self.registered or "operators"
        return f"{name} with numba" if self.uses_numba else name

    def algebra(self, signature):
        # Imported here, so that a process that times cayleyviz does not get them for free.
        import kingdon
        import numba

        if self.uses_numba:  # numba takes tuples far more quickly than lists
            return kingdon.Algebra(signature=signature, wrapper=numba.njit, values_asarray=tuple)
        return kingdon.Algebra(signature=signature)

    def optimised(self, algebra, function, **options):
        """Register a function of multivectors as one operator, if this form does that."""
        if self.registered is None:
            return function
        return algebra.add_operator(function, symbolic=self.registered == "symbolic", **options)


def forms(*ways):
    """List the forms that register a function in these ways, without numba and with it."""
    return [Form(way, uses_numba) for uses_numba in (False, True) for way in ways]
