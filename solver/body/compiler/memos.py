"""Remembering what numba works out over and over, in a process that only compiles: it alters numba."""

from typing import Any

from numba.core import ir
from numba.core.base import BaseContext
from numba.core.targetconfig import ConfigStack
from numba.core.types import Function


def remember_answers() -> None:
    """For the rest of this process."""
    _remember_signatures()
    _remember_sizes()
    _list_variables_directly()


def _remember_signatures() -> None:
    """Each `a + b` is typed about four times, by trying every rule for arrays before those for numbers."""
    resolve = Function.get_call_type
    known: dict[object, tuple[Any, Any]] = {}

    def get_call_type(self: Any, context: Any, arguments: Any, keywords: Any) -> Any:
        chosen = getattr(self, "_impl_keys", None)  # where numba notes which code a signature stands for
        if chosen is None or keywords:
            return resolve(self, context, arguments, keywords)
        key = self, tuple(arguments), ConfigStack.top_or_none()
        if (answer := known.get(key)) is None:
            signature = resolve(self, context, arguments, keywords)
            if signature is None:
                return None
            answer = known[key] = signature, self.get_impl_key(signature)
        chosen[answer[0].args] = answer[1]
        return answer[0]

    Function.get_call_type = get_call_type


def _remember_sizes() -> None:
    """LLVM is handed a new module for each question."""
    measure = BaseContext.get_abi_sizeof
    known: dict[str, int] = {}

    def get_abi_sizeof(self: Any, kind: Any) -> int:
        if (name := str(kind)) not in known:
            known[name] = measure(self, kind)
        return known[name]

    BaseContext.get_abi_sizeof = get_abi_sizeof


def _list_variables_directly() -> None:
    """Most statements are assignments, whose every field numba would search."""

    def list_vars(self: Any) -> list[Any]:
        value = self.value
        if isinstance(value, ir.Var):
            return [value, self.target]
        return [*value.list_vars(), self.target] if isinstance(value, ir.Inst) else [self.target]

    ir.Assign.list_vars = list_vars
