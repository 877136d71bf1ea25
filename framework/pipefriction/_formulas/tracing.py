"""From a numpy function to an expression, by running it on stand-ins for its arrays."""

import inspect
import math
from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from pipefriction._base.errors import FOREIGN_FAULTS, describe_fault
from pipefriction._formulas.counting import are_calls
from pipefriction._formulas.expression import Builder, Expression, Node
from pipefriction._formulas.operations import CONDITIONS, OPERATIONS

MAX_OPERATIONS = 50_000

_USE_NUMPY = "Use only numpy's arithmetic, powers, roots, logarithms, exp, abs, minimum, maximum and where"

_DIRECT: dict[Any, str] = {
    operation.function: op for op, operation in OPERATIONS.items() if op != "solve"
} | {
    np.power: "power",
    np.float_power: "power",
    np.fabs: "abs",
}
# On numbers these work on bits, so they are traced only on conditions. numpy adds conditions as "or".
_ON_CONDITIONS: dict[Any, str] = {np.bitwise_and: "and", np.bitwise_or: "or", np.invert: "not", np.add: "or"}
# These are written with the others, so that every use of an expression has fewer operations to know.
_COMPOSED: dict[Any, Callable[..., Any]] = {
    np.positive: lambda a: a,
    np.copy: lambda a: a,
    np.square: lambda a: a**2,
    np.reciprocal: lambda a: 1 / a,
    np.exp2: lambda a: 2**a,
    np.hypot: lambda a, b: np.sqrt(a**2 + b**2),
    np.ceil: lambda a: -np.floor(-a),
    np.sign: lambda a: np.where(a > 0, 1, np.where(a < 0, -1, a)),
    np.copysign: lambda a, b: np.where(b < 0, -abs(a), abs(a)),
    np.isnan: lambda a: a != a,
    np.isinf: lambda a: abs(a) == math.inf,
    np.isfinite: lambda a: abs(a) < math.inf,
    np.fmax: lambda a, b: np.where((a >= b) | (b != b), a, b),
    np.fmin: lambda a, b: np.where((a <= b) | (b != b), a, b),
    np.clip: lambda a, low, high: _clip(a, low, high),
    np.zeros_like: lambda a: 0.0,
    np.ones_like: lambda a: 1.0,
    np.full_like: lambda a, value: value,
}


def _clip(values: Any, low: Any, high: Any) -> Any:
    if low is not None:
        values = np.maximum(values, low)
    return values if high is None else np.minimum(values, high)


class Untraceable(Exception):
    """Why a function has no expression, and how to rewrite it. The text follows the function's name."""


class Traced(NamedTuple):
    """`calls` counts the calls as the function makes them: a logarithm that it takes twice counts twice."""

    expression: Expression
    calls: int


def trace(function: Callable[..., Any], constants: Mapping[str, float]) -> Traced:
    """Raises `Untraceable`. The caller must still compare the expression with the function on real arrays.

    `constants` are keyword arguments of the function. They keep their names where that is possible.
    """
    if constants:
        try:
            return _Recorder().run(function, constants)
        except Untraceable:
            pass  # Code such as math.log(a) needs its constants as plain numbers.
    return _Recorder().run(function, {})


class _Recorder:
    def __init__(self) -> None:
        self.builder = Builder()
        self.executed: list[int] = []
        self.names: dict[int, tuple[int, str]] = {}
        self.reason = ""

    def run(self, function: Callable[..., Any], constants: Mapping[str, float]) -> Traced:
        variables = [_StandIn(self, self.builder.add(Node(op))) for op in ("re", "rel_roughness")]
        named = {name: _StandIn(self, self.builder.number(value, name)) for name, value in constants.items()}
        try:
            with np.errstate(all="ignore"):
                result = function(*variables, **named)
        except FOREIGN_FAULTS as fault:
            raise Untraceable(self.reason or f"it raised {describe_fault(fault)}. {_USE_NUMPY}") from None
        if self.reason:
            raise Untraceable(self.reason)
        if not isinstance(result, _StandIn):
            raise Untraceable(f"its result is not computed from its arguments. {_USE_NUMPY}")
        for at, (_, name) in self.names.items():
            self.builder.name(at, name)
        is_call = are_calls(self.builder.nodes)
        return Traced(self.builder.finish(self.position(result)), sum(is_call[at] for at in self.executed))

    def refuse(self, reason: str) -> NoReturn:
        # Remembered as well as raised, because the function may catch the error and carry on unseen.
        self.reason = self.reason or reason
        raise TypeError(reason)

    def apply(self, function: Any, inputs: tuple[Any, ...]) -> int:
        self._note_names(inspect.currentframe())
        if function in _COMPOSED:
            return self.position(_COMPOSED[function](*inputs))
        if function not in _DIRECT and function not in _ON_CONDITIONS:
            self.refuse(f"it calls {function.__name__}. {_USE_NUMPY}")
        args = [self.position(value) for value in inputs]
        if function in _ON_CONDITIONS and all(self.builder.nodes[arg].op in CONDITIONS for arg in args):
            op = _ON_CONDITIONS[function]
        else:
            op = _DIRECT.get(function) or _ON_CONDITIONS[function]
        if op == "where" and len(args) != 3:
            self.refuse("it calls where to find positions. Write np.where(condition, a, b)")
        if len(self.executed) == MAX_OPERATIONS:
            self.refuse(f"it takes more than {MAX_OPERATIONS:,} operations. Use fewer steps")
        self.executed.append(self.builder.apply(op, *args))
        return self.executed[-1]

    def position(self, value: Any) -> int:
        if isinstance(value, _StandIn):
            if value.recorder is not self:
                self.refuse("it keeps arrays from an earlier call. Compute everything from its arguments")
            return value.at
        number = np.asarray(value)
        if number.size != 1 or number.dtype.kind not in "fiub":
            self.refuse("it uses a value that is not one real number. Write each constant as a float")
        return self.builder.number(number.item())

    def _note_names(self, frame: FrameType | None) -> None:
        """Learn the steps' names from the function's variables. The outermost function's name wins."""
        frames = []
        while frame and frame.f_code is not _Recorder.run.__code__:
            if frame.f_globals.get("__name__") not in (__name__, NDArrayOperatorsMixin.__module__):
                frames.append(frame)
            frame = frame.f_back
        for depth, frame in enumerate(reversed(frames)):
            # A helper's parameter, such as `value`, says nothing about this formula.
            parameters = frame.f_code.co_varnames[: frame.f_code.co_argcount] if depth else ()
            for name, value in frame.f_locals.items():
                if type(value) is _StandIn and name not in parameters and name.isidentifier():
                    known = self.names.get(value.at)
                    if known is None or depth < known[0]:
                        self.names[value.at] = depth, name


class _StandIn(NDArrayOperatorsMixin):
    """Takes the place of an array, and records what is done to it.

    It is not a subclass of ndarray, since `np.asarray` would strip that and the rest would go unrecorded.
    """

    def __init__(self, recorder: _Recorder, at: int) -> None:
        self.recorder, self.at = recorder, at

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        out = options.pop("out", (None,))[0]
        if method != "__call__" or options or not (out is None or isinstance(out, _StandIn)):
            self.recorder.refuse(f"it calls {ufunc.__name__} with options, or across points. {_USE_NUMPY}")
        at = self.recorder.apply(ufunc, inputs)
        if out is None:
            return _StandIn(self.recorder, at)
        out.at = at
        return out

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        if options and function not in (np.zeros_like, np.ones_like, np.full_like):
            self.recorder.refuse(f"it calls {function.__name__} with options. {_USE_NUMPY}")
        return _StandIn(self.recorder, self.recorder.apply(function, inputs))

    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        self.recorder.refuse(
            "it converts its arguments with np.asarray, or hands them to code that does, such as a solver. "
            "They are arrays already, so leave the conversion out"
        )

    def __bool__(self) -> NoReturn:
        self.recorder.refuse(
            "it tests a value with `if` or `while`. Use np.where, and a fixed number of steps"
        )

    def __float__(self) -> NoReturn:
        self.recorder.refuse("it uses `math` or float(). Use numpy instead, such as np.log10 for math.log10")

    def _by_element(self, *_: Any) -> NoReturn:
        self.recorder.refuse("it indexes or loops over its arrays. Use np.where(condition, a, b) instead")

    __iter__ = __getitem__ = __setitem__ = _by_element
