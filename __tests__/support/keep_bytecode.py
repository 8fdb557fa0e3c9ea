"""Python keeps no bytecode for a zip. The tests' Python imports this as it starts, and then keeps it by content."""

import _imp
import marshal
import os
import sys
import zipimport

FOLDER = os.path.join(sys.prefix, "bytecode")
compile_source = zipimport._compile_source


def compile_or_load(path, source):
    kept = os.path.join(FOLDER, f"{_imp.source_hash(0, source).hex()}-O{sys.flags.optimize}")
    if os.path.exists(kept):
        with open(kept, "rb") as file:
            code = marshal.loads(file.read())
        _imp._fix_co_filename(code, path)
        return code
    code = compile_source(path, source)
    if os.access(sys.prefix, os.W_OK):
        os.makedirs(FOLDER, exist_ok=True)
        partial = f"{kept}.{os.getpid()}"
        with open(partial, "wb") as file:
            file.write(marshal.dumps(code))
        os.replace(partial, kept)
    return code


zipimport._compile_source = compile_or_load
