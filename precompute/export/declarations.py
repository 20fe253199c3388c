"""C declarations with the memory layout that numba gives its types."""

from collections.abc import Sequence
from typing import Any

from numba import types

from precompute.export.leaves import leaves

_SCALARS = {
    "bool": "uint8_t",
    "float32": "float",
    "float64": "double",
    "complex128": "Complex",
    **{f"{sign}int{bits}": f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)},
}


class Declarations:
    """Collects lines of C, each struct before its first use. `Array` is in runtime/arrays.h."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._names: dict[Any, str] = {}

    def variable(self, kind: Any, name: str) -> str:
        """Such as `double point[3]`."""
        if isinstance(kind, types.NestedArray):
            return self.variable(kind.dtype, f"{name}[{kind.nitems}]")
        if isinstance(kind, types.UniTuple):
            return self.variable(kind.dtype, f"{name}[{kind.count}]")
        if isinstance(kind, types.Array):
            return f"Array{kind.ndim} {name}"
        if isinstance(kind, types.BaseNamedTuple):
            members = list(zip(kind.fields, kind.types, strict=True))
            return f"{self.struct(kind, kind.instance_class.__name__, members)} {name}"
        return f"{_SCALARS[str(types.unliteral(kind))]} {name}"

    def struct(self, kind: Any, name: str, members: Sequence[tuple[str, Any]]) -> str:
        """Two types of one name, such as one frame's posture and many frames', are told apart by a suffix."""
        if kind not in self._names:
            body = "".join(f"    {self.variable(part, field)};\n" for field, part in members)
            while name in self._names.values():
                name += "_"
            self._names[kind] = name
            self.lines.append(f"typedef struct {{\n{body}}} {name};")
        return self._names[kind]

    def record(self, kind: Any, name: str) -> None:
        self.struct(kind, name, kind.members)
        self.lines.append(f'_Static_assert(sizeof({name}) == {kind.size}, "{name} is laid out otherwise");')

    def function(self, name: str, arguments: Sequence[Any], result: Any) -> None:
        """Numbers go by value and all else by address. The result is written through a last argument."""
        parameters = [self._parameter(kind, f"argument{place}") for place, kind in enumerate(arguments)]
        if result != types.none:
            parameters.append(self._address(result, "result"))
        self.lines.append(f"int32_t {name}({', '.join(parameters)});")

    def leaf_table(self, example: tuple[Any, ...]) -> None:
        """Where each leaf of a named tuple lies in its struct."""
        name = type(example).__name__
        rows = "".join(
            f"    {{offsetof({name}, {path[1:]}), {leaf.ndim}, {leaf.itemsize}}},\n"
            for path, leaf in leaves(example)
        )
        self.lines.append(f"static const Leaf {name.upper()}_LEAVES[] = {{\n{rows}    {{0, 0, 0}},\n}};")

    def _parameter(self, kind: Any, name: str) -> str:
        return self.variable(kind, name) if is_by_value(kind) else f"const {self._address(kind, name)}"

    def _address(self, kind: Any, name: str) -> str:
        return self.variable(kind, name if isinstance(kind, types.UniTuple) else f"*{name}")


def is_by_value(kind: Any) -> bool:
    return isinstance(kind, types.Integer | types.Float)
