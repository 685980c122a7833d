"""What the files that pass judgement take from the gateway."""

import ast
from pathlib import Path

import hil_rig

RIG = Path(hil_rig.__file__).parent


def taken_by(file, within=""):
    """Each module of the gateway with a name from it, also by way of the modules `within`."""
    for node in ast.walk(ast.parse(file.read_text())):
        assert not isinstance(node, ast.Import), file
        if not isinstance(node, ast.ImportFrom):
            continue
        assert not node.level, file
        if node.module.startswith("gateway"):
            yield from ((node.module, each.name) for each in node.names)
        elif within and node.module.startswith(within):
            yield from taken_by(RIG.parent / f"{node.module.replace('.', '/')}.py", within)


def is_design(module):
    return module.startswith("gateway.elements.") and module.endswith(".design")
