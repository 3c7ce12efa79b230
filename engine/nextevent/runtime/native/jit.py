"""LLVM assembly to machine code. No fast-math flag is set anywhere, so the arithmetic is Python's to the bit."""

import ctypes
import math
import threading
import time
from functools import cache, lru_cache

from llvmlite import binding as llvm

from nextevent.runtime.native.intrinsics import c_library_symbols
from nextevent.stacks import on_deep_stack

# Calling through CFUNCTYPE lets go of the GIL.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)
_COMPILING = threading.Lock()
# Plain code may run for this many times as long as it took to make. Optimising takes about ten times as long.
PATIENCE = 4.0


@cache
def _prepare() -> None:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    for name, address in c_library_symbols().items():
        llvm.add_symbol(name, address)


class MachineCode:
    @on_deep_stack
    def __init__(self, text: str, entry: str, *, optimised: bool) -> None:
        _prepare()
        features = llvm.get_host_cpu_features().flatten()
        target = llvm.Target.from_triple(llvm.get_process_triple())
        machine = target.create_target_machine(llvm.get_host_cpu_name(), features, opt=2 * optimised, jit=True)
        module = llvm.parse_assembly(text)
        module.triple, module.data_layout = target.triple, str(machine.target_data)
        if optimised:
            options = llvm.create_pipeline_tuning_options(speed_level=2)
            options.loop_vectorization = True  # For the stocks of draws.
            options.slp_vectorization = options.loop_unrolling = options.loop_interleaving = False
            passes = llvm.create_pass_builder(machine, options)
            passes.getModulePassManager().run(module, passes)
        self.engine = llvm.create_mcjit_compiler(module, machine)  # Owns the code.
        self.engine.finalize_object()
        self.run = _ENTRY(self.engine.get_function_address(entry))


class Tiers:
    """Most studies are over before LLVM could have optimised them, so each starts on code that is quick to make."""

    def __init__(self, text: str, entry: str) -> None:
        self.text, self.entry = text, entry
        started = time.perf_counter()
        self.code = MachineCode(text, entry, optimised=False)
        # For how many more seconds that code may run.
        self.allowance = PATIENCE * (time.perf_counter() - started)

    def best(self) -> tuple[MachineCode, float]:
        """The code to run now, and for how long."""
        with _COMPILING:
            if self.allowance <= 0:
                self.code, self.allowance = MachineCode(self.text, self.entry, optimised=True), math.inf
            return self.code, self.allowance

    def spend(self, seconds: float) -> None:
        with _COMPILING:
            self.allowance -= seconds


_remembered = lru_cache(maxsize=32)(Tiers)


def compiled(text: str, entry: str) -> Tiers:
    with _COMPILING:
        return _remembered(text, entry)
