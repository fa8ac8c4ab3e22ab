"""The C header as ctypes sees it. The wheel holds the header beside the library, so the two cannot drift apart."""

import ctypes
import re
from pathlib import Path
from typing import Any

_PLAIN = {
    "void": None,
    "void *": ctypes.c_void_p,
    "Cpt_Solver *": ctypes.c_void_p,
    "Cpt_Rows *": ctypes.c_void_p,
    "char": ctypes.c_char,
    "char *": ctypes.c_char_p,
    "int": ctypes.c_int,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "size_t": ctypes.c_size_t,
    "double": ctypes.c_double,
}


class Header:
    def __init__(self, text: str) -> None:
        text = re.sub(r"/\*.*?\*/|//[^\n]*|\bconst\b", " ", text, flags=re.DOTALL)
        self.constants = {name: int(value) for name, value in re.findall(r"#define CPT_(\w+) (-?\d+)\s", text)}
        """The integer constants, by their names without `CPT_`."""
        self.types: dict[str, Any] = dict(_PLAIN)
        for body, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", text, re.DOTALL):
            self.types[name] = type(name, (ctypes.Structure,), {"_fields_": self._declared(body.split(";"))})
        for result, name, parameters in re.findall(r"typedef ([\w *]+)\(\*(\w+)\)\(([^()]*)\);", text):
            self.types[name] = ctypes.CFUNCTYPE(self._type(result), *self._parameters(parameters))
        found = re.findall(r"^([\w *]+)\bCpt_(\w+)\(([^()]*)\);", text, re.MULTILINE)
        self.functions = {name: (self._type(result), self._parameters(each)) for result, name, each in found}
        """The type of the result and those of the parameters, by the name without `Cpt_`."""

    def _type(self, text: str) -> Any:
        name = " ".join(text.replace("*", " * ").split())
        if name in self.types:
            return self.types[name]
        if name.endswith("*"):
            return ctypes.POINTER(self._type(name[:-1]))
        raise ImportError(f"counterpoint.h uses the type '{name}', which {__name__} does not know")

    def _declared(self, declarations: list[str]) -> list[tuple[str, Any]]:
        parts = (re.split(r"(\w+)$", text.strip()) for text in declarations if text.strip() not in ("", "void"))
        return [(name, self._type(kind)) for kind, name, _ in parts]

    def _parameters(self, text: str) -> list[Any]:
        return [kind for _, kind in self._declared(text.split(","))]


header = Header(Path(__file__).with_name("counterpoint.h").read_text(encoding="utf-8"))
