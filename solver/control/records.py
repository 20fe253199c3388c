"""Arrays of records, whose fields kernels and Python both read by name and mypy checks."""

from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np

_SCALARS = {float: np.float64, int: np.int64, bool: np.bool_}


def record_type(fields: type) -> np.dtype[Any]:
    """The dtype with this class's annotated fields.

    A field is a float, an int, a bool, `Annotated[Floats, shape]` or another such class.
    """
    hints = get_type_hints(fields, include_extras=True)
    layout = np.dtype([(name, _field_type(hint)) for name, hint in hints.items()], align=True)
    return np.dtype((np.record, layout))


def _field_type(hint: Any) -> np.dtype[Any]:
    if get_origin(hint) is Annotated:
        _, shape = get_args(hint)
        return np.dtype((np.float64, shape))
    return np.dtype(_SCALARS[hint]) if hint in _SCALARS else record_type(hint)
