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
    run = _compile(row_source(code, check), _ROW_FUNCTION, level=0)
    if run is None:
        return None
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
    level = 1 if len(code.steps) <= _MAX_OPTIMISED_STEPS else 0
    run = _compile(loop_source(code, sources, targets), _LOOP_FUNCTION, level)
    if run is None:
        return None
    new_addresses = ctypes.c_void_p * (len(sources) + len(targets))

    def run_loop(rows: int, arrays: Sequence[Array]) -> bool:
        is_refused = run(rows, new_addresses(*(array.ctypes.data for array in arrays)))
        return not is_refused

    return run_loop


def _compile(source: str, prototype: Any, level: int) -> Any:
    with _compiling:
        llvm = _llvm()
        return None if llvm is None else _function_of(llvm, source, prototype, level)


def _function_of(llvm: Any, source: str, prototype: Any, level: int) -> Any:
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=llvm.get_host_cpu_name(), features=_features(llvm), opt=level, jit=True
    )
    # A module that outlives its context crashes the process, as it could after Ctrl-C. So the
    # module alone holds the context, and the engine gets only the finished code.
    with llvm.parse_assembly(source, llvm.create_context()) as module:
        module.data_layout = str(machine.target_data)
        object_code = machine.emit_object(module)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(object_code))
    engine.finalize_object()
    function = prototype(engine.get_function_address("run"))
    function.engine = engine  # it owns the memory that the function runs in
    return function


@cache
def _llvm() -> Any:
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
    return None if import_module("numba.core.config").DISABLE_JIT else binding


def _features(llvm: Any) -> str:
    try:
        return str(llvm.get_host_cpu_features().flatten())
    except RuntimeError:  # LLVM cannot list them on every system, and then goes by the name
        return ""
