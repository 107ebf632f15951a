"""Pickles for the executors, which have only the standard library and this package. The user's code goes by value."""

import binascii
import builtins
import dataclasses
import dis
import enum
import functools
import importlib
import io
import marshal
import os
import pickle
import sys
import types
import weakref
import zlib
from collections import namedtuple
from collections.abc import Iterator
from typing import Any

_NOT_COPIED = {"__dict__", "__weakref__", "_abc_impl", "__annotate_func__", "__annotations_cache__", "__slots__"}

#: A class keeps one id wherever it goes, so that its instances come back as instances of it.
_class_ids: "weakref.WeakKeyDictionary[type, bytes]" = weakref.WeakKeyDictionary()
_classes: "weakref.WeakValueDictionary[bytes, type]" = weakref.WeakValueDictionary()
_unfilled: set[type] = set()


def _is_library(module: str | None) -> bool:
    top = (module or "__main__").partition(".")[0]
    return top != "__main__" and (top == "pyspark" or top in sys.stdlib_module_names)


def _importable(thing: Any) -> bool:
    return "<" not in thing.__qualname__ and _is_library(thing.__module__) and _is_found_by_name(thing)


@functools.lru_cache(256)
def _is_found_by_name(thing: Any) -> bool:
    found = functools.reduce(
        lambda owner, name: getattr(owner, name, None), thing.__qualname__.split("."), sys.modules.get(thing.__module__)
    )
    return found is thing or getattr(found, "__func__", None) is thing


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


class Pickler(pickle.Pickler):
    def __init__(self, file: io.BytesIO, broadcasts: list[Any] | None = None) -> None:
        """`broadcasts` gathers those that the pickle refers to. Without it, their values go into the pickle."""
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.broadcasts = broadcasts
        self._namespaces: dict[int, dict[str, Any]] = {}

    def reducer_override(self, obj: Any) -> Any:
        kind = type(obj)
        if kind is types.FunctionType:
            return NotImplemented if _importable(obj) else self._function(obj)
        if isinstance(obj, type):
            return NotImplemented if obj.__module__ == "builtins" or _importable(obj) else _class(obj)
        if hasattr(kind, "_reduce_for"):
            return obj._reduce_for(self)
        if kind.__bases__ == (tuple,) and hasattr(kind, "_make") and "__module__" in vars(kind) and _is_plain(kind):
            return _named_tuple, (kind.__name__, obj._fields, tuple(obj))
        return _other(obj)

    def _function(self, f: types.FunctionType) -> Any:
        module = f.__globals__.get("__name__")
        used: dict[str, Any] = {}
        submodules: list[types.ModuleType] = []
        space: str | dict[str, Any] | None = module
        if not _is_library(module):
            space = self._namespaces.setdefault(id(f.__globals__), {"__name__": module})
            steps = list(_instructions(f.__code__))
            names = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "STORE_GLOBAL", "LOAD_NAME")}
            used = {name: f.__globals__[name] for name in sorted(names) if name in f.__globals__}
            attributes = {step.argval for step in steps if step.opname == "LOAD_ATTR"}
            submodules = [
                loaded
                for name, loaded in list(sys.modules.items())
                if "." in name and name.partition(".")[0] in used and set(name.split(".")[1:]) <= attributes
            ]
        cells = {}
        for i, cell in enumerate(f.__closure__ or ()):
            if cell != types.CellType():
                cells[i] = cell.cell_contents
        copied = {name: getattr(f, name) for name in ("__name__", "__qualname__", "__defaults__", "__kwdefaults__")}
        state = (used, cells, {**copied, **vars(f)}, submodules)
        return _make_function, (marshal.dumps(f.__code__), space), state, None, None, _fill_function


def _is_plain(kind: type) -> bool:
    """Whether a named tuple's class has no methods of the user's."""
    functions = [value for value in vars(kind).values() if isinstance(value, types.FunctionType | property)]
    return all(getattr(f, "__module__", None) == "collections" for f in functions)


def _other(obj: Any) -> Any:
    if isinstance(obj, types.ModuleType):
        if _is_library(obj.__name__):
            return importlib.import_module, (obj.__name__,)
        content = {name: value for name, value in vars(obj).items() if not name.startswith("__")}
        return _make_module, (obj.__name__,), content
    if isinstance(obj, staticmethod | classmethod):
        return type(obj), (obj.__func__,)
    if isinstance(obj, property):
        return property, (obj.fget, obj.fset, obj.fdel)
    if isinstance(obj, types.MappingProxyType):
        return _read_only, (dict(obj),)
    if isinstance(obj, type({}.keys()) | type({}.values()) | type({}.items())):
        return list, (list(obj),)
    if type(obj).__module__ == "dataclasses":
        # Its markers are told apart by identity.
        for name, value in vars(dataclasses).items():
            if value is obj:
                return getattr, (dataclasses, name)
    return NotImplemented


def _class(kind: type) -> Any:
    key = _class_ids.setdefault(kind, os.urandom(12))
    _classes[key] = kind
    if issubclass(kind, enum.Enum):
        return _make_enum, (key, kind.__bases__[-1], kind.__name__, [(one.name, one.value) for one in kind])
    slots = {"__slots__": vars(kind)["__slots__"]} if "__slots__" in vars(kind) else {}
    members = {
        name: value
        for name, value in vars(kind).items()
        if name not in _NOT_COPIED and not isinstance(value, types.MemberDescriptorType)
    }
    return _make_class, (key, type(kind), kind.__name__, kind.__bases__, slots), members, None, None, _fill_class


def _make_function(code: bytes, space: str | dict[str, Any]) -> types.FunctionType:
    compiled = marshal.loads(code)
    names = vars(importlib.import_module(space)) if isinstance(space, str) else space
    names.setdefault("__builtins__", builtins)
    return types.FunctionType(compiled, names, closure=tuple(types.CellType() for _ in compiled.co_freevars))


def _fill_function(f: types.FunctionType, state: Any) -> None:
    used, cells, attributes, _submodules = state
    f.__globals__.update(used)
    for i, value in cells.items():
        (f.__closure__ or ())[i].cell_contents = value
    for name, value in attributes.items():
        setattr(f, name, value)


def _register(key: bytes, kind: type) -> type:
    _classes[key], _class_ids[kind] = kind, key
    return kind


def _make_class(key: bytes, meta: type, name: str, bases: tuple[type, ...], slots: dict[str, Any]) -> type:
    if key in _classes:
        return _classes[key]
    kind = _register(key, meta(name, bases, {"__module__": "__main__", **slots}))
    _unfilled.add(kind)
    return kind


def _fill_class(kind: type, members: dict[str, Any]) -> None:
    if kind in _unfilled:
        _unfilled.remove(kind)
        for name, value in members.items():
            setattr(kind, name, value)


def _make_enum(key: bytes, base: Any, name: str, members: list[tuple[str, Any]]) -> type:
    return _classes.get(key) or _register(key, base(name, members, module="__main__"))


def _make_module(name: str) -> types.ModuleType:
    return types.ModuleType(name)


def _read_only(content: dict[Any, Any]) -> Any:
    return types.MappingProxyType(content)


_tuple_class: Any = functools.cache(namedtuple)


def _named_tuple(name: str, fields: tuple[str, ...], values: tuple[Any, ...]) -> Any:
    return _tuple_class(name, fields, module="__main__")._make(values)


def dumps(value: Any, broadcasts: list[Any] | None = None) -> str:
    file = io.BytesIO()
    try:
        Pickler(file, broadcasts).dump(value)
    except TypeError as error:
        raise pickle.PicklingError(f"A value cannot be sent to the executors: {error}") from None
    return binascii.b2a_base64(file.getvalue(), newline=False).decode()


class _RecordPickler(Pickler):
    """Each record of a user's class carries the class, which is pickled only once."""

    def reducer_override(self, obj: Any) -> Any:
        if isinstance(obj, type) and not _is_library(obj.__module__):
            return _load_class, (_dump_class(obj),)
        return super().reducer_override(obj)


@functools.lru_cache(64)
def _dump_class(kind: type) -> bytes:
    return zlib.compress(binascii.a2b_base64(dumps(kind)))


@functools.lru_cache(64)
def _load_class(packed: bytes) -> Any:
    return pickle.loads(zlib.decompress(packed))


_record_file = io.BytesIO()
_record_pickler = _RecordPickler(_record_file)


def dump_record(value: Any) -> str:
    """As `dumps`, with one pickler for all, since making it costs more than most records do."""
    try:
        _record_pickler.dump(value)
        return binascii.b2a_base64(_record_file.getvalue(), newline=False).decode()
    finally:
        _record_pickler.clear_memo()
        _record_pickler._namespaces.clear()
        _record_file.seek(0)
        _record_file.truncate()


def loads(text: str) -> Any:
    return pickle.loads(binascii.a2b_base64(text))
