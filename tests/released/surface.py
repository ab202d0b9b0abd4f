"""What a release offers to programs. Run in a checkout of a release, this prints the list that the test reads."""

import ast
import json
from pathlib import Path

PACKAGES = ("accounts", "reports", "rfexposure")


def _offered(body, prefix=""):
    for node in body:
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            arguments = [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]
            is_plain = all(ast.unparse(mark) in ("classmethod", "staticmethod") for mark in node.decorator_list)
            names = [argument.arg for argument in arguments if argument.arg not in ("self", "cls")]
            yield prefix + node.name, names if is_plain else None
        elif isinstance(node, ast.ClassDef) and not node.name.startswith("_") and not prefix:
            yield node.name, None
            yield from _offered(node.body, f"{node.name}.")
        elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value and not prefix:
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            if isinstance(target, ast.Name) and target.id == "__all__":
                yield from ((name, None) for name in ast.literal_eval(node.value))
            elif isinstance(target, ast.Name) and not target.id.startswith("_"):
                yield target.id, None


def surface():
    """Each module, with its public names and, for a function, its parameters."""
    for path in sorted(path for package in PACKAGES for path in Path(package).rglob("*.py")):
        module = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
        yield {"module": module, "names": dict(_offered(ast.parse(path.read_text()).body))}


if __name__ == "__main__":
    print(*map(json.dumps, surface()), sep="\n")
