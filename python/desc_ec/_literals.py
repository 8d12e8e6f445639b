"""Values of Python and Sage as desc code. They use builtin(), since a session's variables may hide any name."""

from __future__ import annotations

import numbers
import operator
from decimal import Decimal
from typing import Any

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "{": "\\{", "\n": "\\n", "\r": "\\r"})


def string_literal(text: str) -> str:
    return '"' + text.translate(_ESCAPES) + '"'


def is_sage_curve(value: Any) -> bool:
    return hasattr(value, "a_invariants")


def _integer(n: Any) -> str:
    return format(Decimal(operator.index(n)), "f")  # str refuses more than 4300 digits


def _part(value: Any, name: str) -> Any:
    """A numerator or a denominator, which in Sage is a method."""
    part = getattr(value, name)
    return part() if callable(part) else part


def _field(field: Any) -> str:
    """Sage's Q, or one of its absolute number fields."""
    is_absolute = hasattr(field, "is_absolute") and field.is_absolute()
    if not is_absolute:
        raise TypeError(f"desc_ec takes curves over Q and absolute number fields, not over {field}")
    if field.degree() == 1:
        return 'builtin("QQ")'
    polynomial = f'builtin("polynomial")({literal(field.defining_polynomial().list())})'
    return f'builtin("field")({polynomial}, {string_literal(field.variable_name())})'


def curve_literal(curve: Any) -> str:
    if is_sage_curve(curve):
        return f'builtin("curve")({literal(curve.a_invariants())}, over: {_field(curve.base_ring())})'
    return f'builtin("curve")({literal(curve if isinstance(curve, str) else list(curve))})'


def literal(value: Any) -> str:
    if value is None:
        return "nil"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return string_literal(value)
    if isinstance(value, numbers.Integral):
        return _integer(value)
    if isinstance(value, numbers.Rational):
        return f"{_integer(_part(value, 'numerator'))}/{_integer(_part(value, 'denominator'))}"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"({literal(key)}): {literal(item)}" for key, item in value.items()) + "}"
    if is_sage_curve(value):
        return curve_literal(value)
    if hasattr(value, "xy"):
        curve = curve_literal(value.curve())
        return f"{curve}.zero" if value.is_zero() else f'builtin("point")({curve}, {", ".join(map(literal, value.xy()))})'
    if hasattr(value, "parent") and hasattr(value.parent(), "defining_polynomial"):
        return f"{_field(value.parent())}({literal(value.list())})"
    raise TypeError(f"desc_ec takes exact numbers, strings, lists and Sage's curves, not {type(value).__name__}")
