"""Writes _commands.pyi beside the native module, with the options that the module describes.

Usage: write_stub.py MODULE. It needs no NumPy, which a build may lack.
"""

import ast
import importlib.util
import sys
from pathlib import Path


def main(module: Path) -> None:
    spec = importlib.util.spec_from_file_location("_native", module)
    assert spec is not None and spec.loader is not None
    native = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(native)
    table = native.command_table()
    tree = ast.parse((Path(__file__).parent / "tdoped/_commands.py").read_text())
    tree.body = [node for node in tree.body if not isinstance(node, ast.Expr)]
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        function.decorator_list, function.body, function.args.kwarg = [], function.body[:1], None
        for flag, kind, default, required, *_ in table[function.name.replace("_", "-")]:
            annotation = ast.Name(kind if required else f"{kind} | None")
            function.args.kwonlyargs.append(ast.arg(flag.replace("-", "_"), annotation))
            function.args.kw_defaults.append(None if required else ast.Constant(default))
    module.with_name("_commands.pyi").write_text(ast.unparse(tree) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
