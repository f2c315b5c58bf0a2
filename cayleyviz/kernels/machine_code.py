"""Compile code with LLVM, in milliseconds, and call it without the GIL.

Where nothing can be compiled, each function here gives None, and Python or NumPy serves instead.
"""

import ctypes
import os
import struct
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any, TypeAlias

from cayleyviz.kernels.code import Check, Code
from cayleyviz.kernels.llvm_source import loop_source, row_source
from cayleyviz.scalars.protocol import Array

#: Takes a number of rows, and contiguous sources and targets. False if an input was extreme.
Loop: TypeAlias = Callable[[int, Sequence[Array]], bool]

_ROW_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)
_LOOP_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int64, ctypes.c_void_p)
#: LLVM's first level of optimisation takes ten times as long as none. It pays for short loops.
_MAX_OPTIMISED_STEPS = 300
_compiling = threading.Lock()


def compile_row(code: Code, check: Check | None) -> Callable[..., Any] | None:
    """Compile what `python_function` would give. It raises ``struct.error`` unless given floats."""
    compiler = _compiler()
    if compiler is None:
        return None
    run = compiler.compile(row_source(code, check), _ROW_FUNCTION, level=0)
    pack = struct.Struct(f"{len(code.inputs)}d").pack
    unpack = struct.Struct(f"{len(code.results)}d").unpack
    new_row = ctypes.c_double * len(code.results)

    def run_row(inputs: Sequence[float]) -> tuple[float, ...] | None:
        results = new_row()
        is_refused = run(pack(*inputs), results)
        return None if is_refused else unpack(results)

    return run_row


def compile_loop(code: Code, sources: Sequence[int], targets: Sequence[int]) -> Loop | None:
    """Compile a loop over arrays that have so many numbers in a row; see `loop_source`."""
    compiler = _compiler()
    if compiler is None:
        return None
    source = loop_source(code, sources, targets, compiler.lanes)
    level = 1 if len(code.steps) <= _MAX_OPTIMISED_STEPS else 0
    run = compiler.compile(source, _LOOP_FUNCTION, level)
    new_addresses = ctypes.c_void_p * (len(sources) + len(targets))

    def run_loop(rows: int, arrays: Sequence[Array]) -> bool:
        is_refused = run(rows, new_addresses(*(array.ctypes.data for array in arrays)))
        return not is_refused

    return run_loop


class _Compiler:
    """LLVM, set up for this processor."""

    def __init__(self, llvm: Any) -> None:
        self._llvm = llvm
        try:
            self._features = str(llvm.get_host_cpu_features().flatten())
        except RuntimeError:  # LLVM cannot list them on every system, and then goes by the name
            self._features = ""
        #: The rows that a loop takes at a turn. More than fit a register would only slow it down.
        self.lanes = 8 if "+avx512f" in self._features else 4
        # A machine builds its tables at its first use, which takes as long as a short function.
        self._machines = [self._new_machine(level) for level in (0, 1)]

    def compile(self, source: str, prototype: Any, level: int) -> Any:
        """Give the function ``run`` of some source, compiled at this level of optimisation."""
        with _compiling:  # held until the objects made on the way are freed, which calls LLVM too
            return self._load(self._object_code(source, level), prototype)

    def _object_code(self, source: str, level: int) -> Any:
        machine = self._machines[level]
        # A module that outlives its context crashes the process, as it could after Ctrl-C. So the
        # module alone holds the context, and the engine gets only the finished code.
        with self._llvm.parse_assembly(source, self._llvm.create_context()) as module:
            module.data_layout = str(machine.target_data)
            return machine.emit_object(module)

    def _load(self, object_code: bytes, prototype: Any) -> Any:
        llvm = self._llvm
        # An engine frees the machine that it is given, so it cannot have a shared one.
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), self._new_machine(0))
        engine.add_object_file(llvm.ObjectFileRef.from_data(object_code))
        engine.finalize_object()
        function = prototype(engine.get_function_address("run"))
        function.engine = engine  # it owns the memory that the function runs in
        return function

    def _new_machine(self, level: int) -> Any:
        target = self._llvm.Target.from_triple(self._llvm.get_process_triple())
        return target.create_target_machine(
            cpu=self._llvm.get_host_cpu_name(), features=self._features, opt=level, jit=True
        )


def _compiler() -> _Compiler | None:
    with _compiling:
        return _started_compiler()


@cache
def _started_compiler() -> _Compiler | None:
    """Start LLVM. Give None if it is missing, turned off, or may not run what it writes."""
    if sys.platform != "win32":
        # A fork waits for compiling to end, or the child would find LLVM locked for ever.
        release = _compiling.release
        os.register_at_fork(
            before=_compiling.acquire, after_in_parent=release, after_in_child=release
        )
    try:
        from llvmlite import binding

        with suppress(RuntimeError):  # old releases need this call, and new ones refuse it
            binding.initialize()
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        binding.check_jit_execution()
    except (ImportError, OSError, RuntimeError):
        return None
    return None if import_module("numba.core.config").DISABLE_JIT else _Compiler(binding)
