"""Write code in LLVM's language: for one row of numbers, or as a loop over many.

Either function is called ``run``, and returns 1 if its check failed. No instruction carries a
fast-math flag, so none is fused or reordered, and every bit is as in Python and NumPy.
"""

import struct
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain, islice

from cayleyviz.kernels.code import (
    ADD,
    DIVIDE,
    LESS,
    MULTIPLY,
    NEGATE,
    ROOT,
    SIZE,
    SUBTRACT,
    WHERE,
    Check,
    Code,
    Step,
)

_ALL_BITS_BUT_THE_SIGN = 2**63 - 1

_INSTRUCTIONS = {
    ADD: "fadd {number} {0}, {1}",
    SUBTRACT: "fsub {number} {0}, {1}",
    MULTIPLY: "fmul {number} {0}, {1}",
    DIVIDE: "fdiv {number} {0}, {1}",
    NEGATE: "fneg {number} {0}",
    SIZE: "call {number} @llvm.fabs.{suffix}({number} {0})",
    ROOT: "call {number} @llvm.sqrt.{suffix}({number} {0})",
    LESS: "fcmp olt {number} {0}, {1}",
    WHERE: "select {truth} {0}, {number} {1}, {number} {2}",
}


def row_source(code: Code, check: Check | None) -> str:
    """Write ``run(inputs, results)``, whose arguments point to one row of numbers each."""
    function = _Function("double* %inputs, double* %results", lanes=1)
    for k, name in enumerate(code.inputs):
        function.values[name] = function.emit(f"load double, {function.address('%inputs', k)}")
    function.follow(code.steps)
    inputs = [function.values[name] for name in code.inputs]
    results = [function.value_of(name) for name in code.results]
    for k, result in enumerate(results):
        function.add_line(f"store double {result}, {function.address('%results', k)}")

    failures = []
    if check is Check.INPUTS:
        failures = [function.is_extreme(value, code.safe_size) for value in inputs]
        failures.append(function.is_not_finite(inputs))
    if check is Check.RESULTS:
        failures = [function.is_not_finite(results)]
    return function.returning(function.any_of(failures))


def loop_source(code: Code, sources: Sequence[int], targets: Sequence[int], lanes: int) -> str:
    """Write ``run(rows, arrays)``, which checks its inputs. It takes `lanes` rows or more.

    `arrays` points to the addresses of the sources and then of the targets. The arguments here tell
    how many numbers each has in a row. A source with none is one number that all rows share.
    """
    function = _Function("i64 %rows, double** %arrays", lanes)
    pointers = [function.array(k) for k in range(len(sources) + len(targets))]
    source_pointers, target_pointers = pointers[: len(sources)], pointers[len(sources) :]

    def any_extreme(names: Iterable[str]) -> str:
        values = (function.values[name] for name in names)
        return function.any_of(function.is_extreme(value, code.safe_size) for value in values)

    # What depends only on shared numbers is done before the loop.
    inputs = iter(code.inputs)
    columns_at = {}
    for pointer, width in zip(source_pointers, sources, strict=True):
        if width == 0:
            function.values[next(inputs)] = function.load_shared(pointer)
        else:
            columns_at[pointer] = list(islice(inputs, width))
    refused_at_once = any_extreme(list(function.values))
    varying = list(chain(*columns_at.values()))
    steps_before, steps_inside = code.split(varying)
    function.follow(steps_before)

    function.add_line(f"""
        %last = sub i64 %rows, {lanes}
        br label %turn
      turn:
        %start = phi i64 [0, %entry], [%next, %turn]
        %refused_before = phi {function.truth} [{refused_at_once}, %entry], [%refused, %turn]
        ; The last turn steps back, and does some rows again, rather than run over the end.
        %runs_over = icmp sgt i64 %start, %last
        %row = select i1 %runs_over, i64 %last, i64 %start
    """)

    for pointer, names in columns_at.items():
        function.values.update(zip(names, function.load_columns(pointer, len(names)), strict=True))
    refused_now = any_extreme(varying)
    function.follow(steps_inside)
    results = map(function.value_of, code.results)
    for pointer, width in zip(target_pointers, targets, strict=True):
        function.store_columns(pointer, list(islice(results, width)))

    function.add_line(f"""
        %refused = or {function.truth} %refused_before, {refused_now}
        %next = add i64 %start, {lanes}
        %goes_on = icmp slt i64 %next, %rows
        br i1 %goes_on, label %turn, label %done
      done:
        %mask = bitcast {function.truth} %refused to i{lanes}
        %any_refused = icmp ne i{lanes} %mask, 0
    """)
    return function.returning("%any_refused")


class _Function:
    """The text of a function as it grows. Each value in it holds `lanes` rows at once."""

    def __init__(self, parameters: str, lanes: int) -> None:
        self._lanes = lanes
        #: This function's name for each value of the code that it has reached.
        self.values: dict[str, str] = {}
        self.number = "double" if lanes == 1 else _vector(lanes)
        self.truth = "i1" if lanes == 1 else f"<{lanes} x i1>"
        suffix = "f64" if lanes == 1 else f"v{lanes}f64"
        types = {"number": self.number, "truth": self.truth, "suffix": suffix}
        self._instructions = {
            kind: template.format("{0}", "{1}", "{2}", **types)
            for kind, template in _INSTRUCTIONS.items()
        }
        self._lines = [
            f"declare {self.number} @llvm.fabs.{suffix}({self.number})",
            f"declare {self.number} @llvm.sqrt.{suffix}({self.number})",
            f"define i32 @run({parameters}) nounwind {{",
            "entry:",
        ]

    def add_line(self, text: str) -> None:
        self._lines.append(text)

    def emit(self, instruction: str) -> str:
        """Add an instruction, and give the name of its value."""
        name = f"%v{len(self._lines)}"
        self._lines.append(f"{name} = {instruction}")
        return name

    def returning(self, truth: str) -> str:
        """End the function, and give its text."""
        status = self.emit(f"zext i1 {truth} to i32")
        return "\n".join([*self._lines, f"ret i32 {status}", "}"])

    # Arithmetic

    def constant(self, value: float) -> str:
        bits = "0x" + struct.pack(">d", value).hex()
        if self._lanes == 1:
            return bits
        return f"<{', '.join([f'double {bits}'] * self._lanes)}>"

    def step(self, kind: str, *operands: str) -> str:
        if kind == SIZE and self._lanes == 1:
            return self._without_sign_bit(*operands)
        if kind == ROOT:
            operands = (self.step(SIZE, *operands),)
        return self.emit(self._instructions[kind].format(*operands))

    def _without_sign_bit(self, value: str) -> str:
        """Do what ``llvm.fabs`` does, which takes twenty times as long to compile unoptimised."""
        bits = self.emit(f"bitcast double {value} to i64")
        size = self.emit(f"and i64 {bits}, {_ALL_BITS_BUT_THE_SIGN}")
        return self.emit(f"bitcast i64 {size} to double")

    def value_of(self, operand: str) -> str:
        """Translate an operand of the code, which is a name or a number."""
        return self.values.get(operand) or self.constant(float(operand))

    def follow(self, steps: Iterable[Step]) -> None:
        for name, kind, operands in steps:
            self.values[name] = self.step(kind, *map(self.value_of, operands))

    # Checks

    def is_extreme(self, value: str, largest: float) -> str:
        """Test for a size beyond `largest` or below its reciprocal. Zero and NaN pass."""
        size = self.step(SIZE, value)
        is_large = self.step(LESS, self.constant(largest), size)
        is_small = self.step(LESS, size, self.constant(1 / largest))
        is_not_zero = self.step(LESS, self.constant(0.0), size)
        return self.any_of([is_large, self.emit(f"and {self.truth} {is_small}, {is_not_zero}")])

    def is_not_finite(self, values: Sequence[str]) -> str:
        zero = self.constant(0.0)
        total = reduce(lambda x, y: self.step(ADD, x, y), values, zero)
        return self.emit(f"fcmp une {self.number} {self.step(SUBTRACT, total, total)}, {zero}")

    def any_of(self, truths: Iterable[str]) -> str:
        first, *others = list(truths) or ["zeroinitializer"]
        return reduce(lambda x, y: self.emit(f"or {self.truth} {x}, {y}"), others, first)

    # Memory

    def address(self, pointer: str, offset: int | str) -> str:
        """Point to a number of an array, and give the pointer with its type."""
        return "double* " + self.emit(f"getelementptr double, double* {pointer}, i64 {offset}")

    def array(self, position: int) -> str:
        """Fetch the address of one of a loop's arrays."""
        slot = self.emit(f"getelementptr double*, double** %arrays, i64 {position}")
        return self.emit(f"load double*, double** {slot}")

    def load_shared(self, pointer: str) -> str:
        """Load one number into every lane."""
        value = self.emit(f"load double, double* {pointer}")
        in_first_lane = self.emit(f"insertelement {self.number} undef, double {value}, i32 0")
        return self._shuffle(self._lanes, in_first_lane, "undef", [0] * self._lanes)

    def load_columns(self, pointer: str, width: int) -> list[str]:
        """Load this turn's rows, and sort their numbers into columns."""
        count = self._lanes * width
        rows = self.emit(f"load {_vector(count)}, {self._rows(pointer, width)}, align 8")
        if width == 1:
            return [rows]
        return [self._shuffle(count, rows, "undef", range(k, count, width)) for k in range(width)]

    def store_columns(self, pointer: str, columns: Sequence[str]) -> None:
        """Weave columns into this turn's rows, and store those."""
        width = len(columns)
        count = self._lanes * width
        rows = columns[0] if width == 1 else self._woven(columns)
        self.add_line(f"store {_vector(count)} {rows}, {self._rows(pointer, width)}, align 8")

    def _woven(self, columns: Sequence[str]) -> str:
        width = len(columns)
        count = self._lanes * width
        row_of_each_place = [i // width for i in range(count)]
        rows = "undef"
        for k, column in enumerate(columns):
            # Repeat each number for its whole row, and keep it in the k-th place of that row.
            repeated = self._shuffle(self._lanes, column, "undef", row_of_each_place)
            places = [count + i if i % width == k else i for i in range(count)]
            rows = self._shuffle(count, rows, repeated, places)
        return rows

    def _rows(self, pointer: str, width: int) -> str:
        """Point to this turn's rows of an array, as one vector."""
        address = self.address(pointer, self.emit(f"mul i64 %row, {width}"))
        pointer_type = f"{_vector(self._lanes * width)}*"
        return f"{pointer_type} {self.emit(f'bitcast {address} to {pointer_type}')}"

    def _shuffle(self, length: int, first: str, second: str, places: Sequence[int]) -> str:
        """Pick numbers by their places in two vectors of one length, laid end to end."""
        vector = _vector(length)
        mask = f"<{len(places)} x i32> <{', '.join(f'i32 {place}' for place in places)}>"
        return self.emit(f"shufflevector {vector} {first}, {vector} {second}, {mask}")


def _vector(length: int) -> str:
    return f"<{length} x double>"
