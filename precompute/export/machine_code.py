"""From the lowered kernels to an object file for one target."""

import re

from llvmlite import binding

from precompute.export.lowering import ENTRY_PREFIX
from precompute.export.targets import WEB, Target

_HOST_LINES = re.compile(r"^target (triple|datalayout) = .*\n", re.MULTILINE)


def object_code(bitcode: bytes, target: Target) -> bytes:
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    machine = binding.Target.from_triple(target.triple).create_target_machine(
        features=target.features, opt=3, reloc="static" if target is WEB else "pic", codemodel="default"
    )
    # Through text, as the data layout decides the alignments that reading fills in.
    text = _HOST_LINES.sub("", str(binding.parse_bitcode(bitcode)))
    heading = f'target triple = "{target.triple}"\ntarget datalayout = "{machine.target_data}"\n'
    module = binding.parse_assembly(heading + text)
    for symbol in (*module.functions, *module.global_variables):
        if symbol.is_declaration:
            continue
        if symbol.name.startswith(ENTRY_PREFIX):
            symbol.visibility = "hidden"
        else:
            symbol.linkage = "internal"
    module.verify()
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))
