"""LLVM assembly to machine code. No fast-math flag is set anywhere, so the arithmetic is Python's to the bit."""

import ctypes
import threading
from functools import cache, lru_cache

from llvmlite import binding as llvm

from nextevent.runtime.native.intrinsics import c_library_symbols

# Calling through CFUNCTYPE lets go of the GIL.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)
_COMPILING = threading.Lock()


@cache
def _prepare() -> None:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    for name, address in c_library_symbols().items():
        llvm.add_symbol(name, address)


class MachineCode:
    def __init__(self, text: str, entry: str) -> None:
        _prepare()
        features = llvm.get_host_cpu_features().flatten()
        target = llvm.Target.from_triple(llvm.get_process_triple())
        machine = target.create_target_machine(llvm.get_host_cpu_name(), features, opt=2, jit=True)
        module = llvm.parse_assembly(text)
        module.triple, module.data_layout = target.triple, str(machine.target_data)
        options = llvm.create_pipeline_tuning_options(speed_level=2)
        options.loop_vectorization = True  # For the stocks of draws.
        options.slp_vectorization = options.loop_unrolling = options.loop_interleaving = False
        passes = llvm.create_pass_builder(machine, options)
        passes.getModulePassManager().run(module, passes)
        self.engine = llvm.create_mcjit_compiler(module, machine)  # Owns the code.
        self.engine.finalize_object()
        self.run = _ENTRY(self.engine.get_function_address(entry))


_remembered = lru_cache(maxsize=32)(MachineCode)


def compiled(text: str, entry: str) -> MachineCode:
    with _COMPILING:
        return _remembered(text, entry)
