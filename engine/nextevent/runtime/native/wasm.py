"""A routine table and the kernel as WebAssembly, which a page can start without a linker."""

import re
from functools import cache, lru_cache

from llvmlite import binding as llvm

from nextevent.stacks import on_deep_stack

TRIPLE = "wasm32-unknown-unknown"
FEATURES = "+nontrapping-fptoint,+bulk-memory,+sign-ext,+mutable-globals"
ENTRY = "run"


@cache
def _target() -> llvm.Target:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    return llvm.Target.from_triple(TRIPLE)


@lru_cache(maxsize=8)
@on_deep_stack
def web_assembly(text: str, entry: str) -> bytes:
    """The browser optimises it again, so LLVM does only what the browser cannot."""
    exported = rf'\1 "wasm-export-name"="{ENTRY}" {{'
    module = llvm.parse_assembly(re.sub(rf"(?m)^(define .*@{re.escape(entry)}\(.*)\{{$", exported, text))
    machine = _target().create_target_machine(features=FEATURES, opt=1, codemodel="default", reloc="static")
    module.triple, module.data_layout = TRIPLE, str(machine.target_data)
    passes = llvm.create_new_module_pass_manager()
    passes.add_sroa_pass()
    passes.add_simplify_cfg_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=1)))
    return bytes(machine.emit_object(module))
