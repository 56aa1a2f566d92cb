"""A digest of a kernel's source, its callees' and the constants that they read.

Unlike kernels/fingerprint.py it is the same under every Python and numba, and comments and types do not move it.
"""

import ast
import hashlib
import inspect
import textwrap
from collections.abc import Iterator
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = ("builtins", "cmath", "math", "numba", "numpy")
_NOT_COMPILED = ("annotation", "returns", "type_comment", "decorator_list", "ctx", "kind")


def source_digest(*values: Any) -> str:
    return hashlib.sha256("\n".join(_describe(values, set())).encode()).hexdigest()


def _describe(value: Any, seen: set[int], names: tuple[str, ...] = ()) -> Iterator[str]:
    """`names` are those that the reading code mentions, and so all that it can take from a module."""
    if isinstance(value, np.ndarray | np.generic):
        yield from _describe((value.dtype.kind, value.shape, *value.ravel().tolist()), seen)
    elif isinstance(value, float):
        yield f"{value:.13e}"  # a computed constant's last bits depend on the machine
    elif isinstance(value, tuple):
        yield repr(getattr(value, "_fields", len(value)))
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, frozenset):
        yield from sorted(map(repr, value))
    elif isinstance(value, ModuleType):
        yield value.__name__
        if not _is_library(value.__name__):
            yield from _describe_named(vars(value), names, seen)
    elif isinstance(value, type):
        yield repr((value.__name__, getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})))
    elif isinstance(function := getattr(value, "py_func", value), FunctionType):
        yield function.__name__
        if id(function) not in seen and not _is_library(function.__module__):
            seen.add(id(function))
            tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
            mentioned: list[str] = []
            yield from _syntax(tree, mentioned)
            enclosed = tuple(cell.cell_contents for cell in function.__closure__ or ())
            yield from _describe((function.__defaults__, enclosed), seen)
            yield from _describe_named(function.__globals__, tuple(dict.fromkeys(mentioned)), seen)
    else:
        yield getattr(value, "__name__", None) or repr(value)


def _describe_named(space: dict[str, Any], names: tuple[str, ...], seen: set[int]) -> Iterator[str]:
    for index, name in enumerate(names):
        if name in space:
            yield name
            # Without the name just used, so that modules which import each other come to an end.
            yield from _describe(space[name], seen, names[:index] + names[index + 1 :])


def _syntax(node: Any, mentioned: list[str]) -> Iterator[str]:
    """Empty fields are left out, since newer Pythons add some. `mentioned` gains every name."""
    if isinstance(node, list):
        for item in node:
            yield from _syntax(item, mentioned)
    elif not isinstance(node, ast.AST):
        yield repr(node)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):  # a docstring
        if isinstance(node, ast.Name | ast.Attribute):
            mentioned.append(node.id if isinstance(node, ast.Name) else node.attr)
        yield f"({type(node).__name__}"
        for name, part in ast.iter_fields(node):
            if name not in _NOT_COMPILED and part is not None and part != []:
                yield name
                yield from _syntax(part, mentioned)
        yield ")"


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
