"""A digest of everything that numba bakes into a kernel: its code, its callees', and the constants that they read.

numba itself watches only the kernel's own file, so a constant or a callee changed elsewhere would stay compiled in.
"""

import hashlib
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# Their functions are compiled by numba's own code, and its cache knows its version.
_LIBRARIES = ("builtins", "cmath", "math", "numba", "numpy")


def fingerprint(function: Any, argument_types: Any = ()) -> str:
    parts = [*_describe(function, set()), *_field_names(argument_types)]
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _describe(value: Any, seen: set[int], names: tuple[str, ...] = ()) -> Iterator[object]:
    """`names` are those that the reading code mentions, and so all that it can take from a module."""
    if isinstance(value, np.ndarray):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, tuple):
        yield getattr(value, "_fields", len(value))
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, frozenset):
        yield sorted(map(repr, value))
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames
        yield from _describe(value.co_consts, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if not _is_library(value.__name__):
            yield from _describe_named(vars(value), names, seen)
    elif isinstance(value, type):
        yield value.__name__, getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
    elif isinstance(function := getattr(value, "py_func", value), FunctionType):
        yield function.__name__, getattr(value, "targetoptions", {})
        if id(function) not in seen and not _is_library(function.__module__):
            seen.add(id(function))
            enclosed = tuple(cell.cell_contents for cell in function.__closure__ or ())
            yield from _describe((function.__code__, function.__defaults__, enclosed), seen)
            yield from _describe_named(function.__globals__, _mentioned(function.__code__), seen)
    else:
        yield getattr(value, "__name__", None) or repr(value)


def _describe_named(space: dict[str, Any], names: tuple[str, ...], seen: set[int]) -> Iterator[object]:
    for index, name in enumerate(names):
        if name in space:
            yield name
            # Without the name just used, so that modules which import each other come to an end.
            yield from _describe(space[name], seen, names[:index] + names[index + 1 :])


def _mentioned(code: CodeType) -> tuple[str, ...]:
    inner = (name for part in code.co_consts if isinstance(part, CodeType) for name in _mentioned(part))
    return tuple(dict.fromkeys((*code.co_names, *inner)))


def _field_names(types: Any) -> Iterator[object]:
    """numba tells named tuples apart by class and types alone, though it reads their fields by position."""
    for kind in types:
        yield getattr(kind, "fields", None)
        yield from _field_names(getattr(kind, "types", ()))


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
