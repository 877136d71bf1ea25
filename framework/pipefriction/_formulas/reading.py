"""From a formula's text to an expression: what its names and its equations mean. The text is never run."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pipefriction._base.errors import InputError, PipeFrictionWarning
from pipefriction._base.names import near_names
from pipefriction._formulas.evaluation import evaluate, sample_points
from pipefriction._formulas.expression import Builder, Expression, Node
from pipefriction._formulas.parsing import FUNCTIONS, Equation, Parsed, parse
from pipefriction._formulas.tokens import error_at

# These are compared in lower case and without underscores. A step or constant of the same name wins.
RE_NAMES = ("re", "reynolds", "reynoldsnumber", "nre", "red", "rey")
ROUGHNESS_NAMES = (
    *("eps", "epsilon", "ε", "ϵ", "ed", "epsd", "εd", "kd", "ksd", "rr", "er", "εr", "epsr", "epsrel"),
    *("eoverd", "epsoverd", "relrough", "relroughness", "relativeroughness"),
)
# Only beside a diameter, as in k/D, do these surely mean the roughness.
_ABSOLUTE_ROUGHNESS_NAMES = ("k", "ks", "roughness")
_DIAMETER_NAMES = ("d", "dh", "diameter")
_CELLS = {"a2": "re", "b2": "rel_roughness"}
# What a result's name means: 1/sqrt(f), the friction factor, or the Fanning factor.
RESULT_NAMES = {
    "x": "x",
    **dict.fromkeys(("f", "f_D", "f_d", "fD", "fd", "λ", "lambda", "darcy"), "f"),
    **dict.fromkeys(("f_F", "fanning"), "f_F"),
}
_LEFT_SIDE_POWERS = (-0.5, 0.5, -1.0)


class Reading(NamedTuple):
    """`names_fanning` is true if the text has f_F. Its expression then surely gives the Darcy factor."""

    expression: Expression
    names_fanning: bool
    warnings: list[PipeFrictionWarning]


def read(text: str, constants: Mapping[str, float] | None = None) -> Reading:
    """The expression for f. Raises `InputError`, which points at the place."""
    parsed = parse(text)
    reader = _Reader(parsed, constants or {}, diameter=1.0)
    expression = reader.read()
    if reader.diameter_at is not None:
        # D is read as 1, which is right only if the formula is the same for a pipe of twice the size.
        doubled = _Reader(parsed, constants or {}, diameter=2.0).read()
        values = [evaluate(one, *sample_points()) for one in (expression, doubled)]
        if not np.allclose(values[0], values[1], rtol=1e-9, atol=0, equal_nan=True):
            problem = "the diameter may appear only in a ratio with the roughness, as in (eps/D)"
            if parsed.nodes[reader.diameter_at].name == "d":
                problem += ". If d is a constant, give it a value"
            raise reader.error(reader.diameter_at, problem)
    return Reading(expression, reader.names_fanning, reader.warnings)


def plain_name(name: str) -> str:
    return name.lower().replace("_", "")


class _Reader:
    def __init__(self, parsed: Parsed, constants: Mapping[str, float], diameter: float) -> None:
        self.parsed, self.diameter, self.builder = parsed, diameter, Builder()
        self.given = set(constants)
        self.defined = {name: self.builder.number(value, name) for name, value in constants.items()}
        first_sides = [parsed.nodes[one.sides[0]] for one in parsed.equations if len(one.sides) > 1]
        self.assignments = Counter(node.name for node in first_sides if node.op == "name")
        self.names = names = {node.name for node in parsed.nodes if node.op == "name"}
        self.names_fanning = any(RESULT_NAMES.get(name) == "f_F" for name in names)
        self.diameters = {
            name for name in names - self.given - set(self.assignments) if plain_name(name) in _DIAMETER_NAMES
        }
        self.diameter_at: int | None = None
        self.unknown_at: int | None = None  # Where the result is first used before it has a value.
        self.solved = False
        self.warnings: list[PipeFrictionWarning] = []

    def error(self, at: int, problem: str) -> InputError:
        return error_at(self.parsed.text, self.parsed.places[at], problem)

    def _error_in(self, equation: Equation, problem: str) -> InputError:
        return error_at(self.parsed.text, equation.place, problem)

    def read(self) -> Expression:
        last = self.parsed.equations[-1]
        for equation in self.parsed.equations:
            if len(equation.sides) > 2:
                raise self._error_in(equation, "a step has one = sign. Separate steps with ; or a new line")
            if len(equation.sides) == 1 and equation is not last:
                raise self._error_in(equation, "this step has no name. Write it as NAME = ...")
            name = self._step(equation)
        if name not in RESULT_NAMES:
            raise self._error_in(last, f"the last step gives {name}, and it must give f, or x = 1/sqrt(f)")
        if self.unknown_at is not None and not self.solved:
            raise self.error(self.unknown_at, "this has no value yet")
        result = self._convert(self.defined[name], RESULT_NAMES[name], "f")
        expression = self.builder.finish(result)
        self._warn_of_fixed_variables(expression)
        return expression

    def _warn(self, at: int, problem: str) -> None:
        self.warnings.append(PipeFrictionWarning(str(self.error(at, problem))))

    def _warn_of_fixed_variables(self, expression: Expression) -> None:
        """A pasted script often begins with a trial value, such as Re = 1e5."""
        used = {node.op for node in expression.nodes}
        for equation in self.parsed.equations:
            name = self.parsed.nodes[equation.sides[0]].name
            if len(equation.sides) == 1 or name not in self.defined:
                continue
            is_roughness = name == "e" or plain_name(name) in ROUGHNESS_NAMES
            for op, words, is_named in (
                ("re", "the Reynolds number", plain_name(name) in RE_NAMES),
                ("rel_roughness", "the roughness", is_roughness),
            ):
                if is_named and op not in used:
                    problem = f"this step fixes {name}, so f does not depend on {words}"
                    self._warn(equation.sides[0], f"{problem}. If it is a trial value, leave it out")

    def _step(self, equation: Equation) -> str:
        """Read one equation, and return the name to which it gives a value."""
        name, power = self._target(equation) if len(equation.sides) == 2 else ("f", 1.0)
        if name in self.given:
            raise self._error_in(equation, f"{name} is a constant, so it cannot also be a step")
        if equation.solve:
            if name not in RESULT_NAMES:
                raise self._error_in(equation, "only x or f can be solved for")
            self.defined = {key: at for key, at in self.defined.items() if key not in RESULT_NAMES}
        value, meaning = self._term(equation.sides[-1]), RESULT_NAMES.get(name)
        if power == -0.5 and meaning == "f":
            name, meaning, power = "x", "x", 1.0
        if power != 1:
            value = self._undo_power(value, power)
        if meaning and self.unknown_at is not None and not self.solved:
            x = self.builder.apply("solve", self._convert(value, meaning, "x"))
            self.builder.name(x, "x")
            value, self.solved = self._convert(x, "x", meaning), True
        node = self.builder.nodes[value]
        if node.op == "number" and not node.name and not meaning and self.assignments[name] == 1:
            value = self.builder.number(node.value, name)
        self.builder.name(value, name)
        self.defined[name] = value
        if power == 1 and name == "x" and self.parsed.nodes[equation.sides[0]].op != "name":
            self.defined["f"] = self._convert(value, "x", "f")  # 1/sqrt(f) = ... gives f a value too.
        return name

    def _target(self, equation: Equation) -> tuple[str, float]:
        """The name on the left side, and its power there: -0.5 for 1/sqrt(f)."""
        left = equation.sides[0]
        if self.parsed.nodes[left].op == "name":
            return self.parsed.nodes[left].name, 1.0
        # The left side is read as a formula of its own, with Re in the place of f.
        builder, moved, names = Builder(), dict[int, int](), set()
        for at in self._positions(left):
            node = self.parsed.nodes[at]
            if node.op in ("name", "call"):
                names.add(node.name)
                node = Node("re")
            moved[at] = builder.add(node._replace(args=tuple(moved[arg] for arg in node.args)))
        if len(names) == 1 and RESULT_NAMES.get(name := names.pop()) in ("f", "f_F"):
            trials = np.array([0.01, 0.07])
            found = evaluate(builder.finish(moved[left]), trials, trials)
            for power in _LEFT_SIDE_POWERS:
                if np.allclose(found, trials**power, rtol=1e-14, atol=0):
                    return name, power
        raise self._error_in(equation, "the left side must be a name, 1/sqrt(f), sqrt(f) or 1/f")

    def _undo_power(self, value: int, power: float) -> int:
        if abs(power) == 0.5:
            value = self.builder.apply("power", value, self.builder.number(2))
        return self.builder.apply("divide", self.builder.number(1), value) if power < 0 else value

    def _convert(self, value: int, source: str, target: str) -> int:
        """Between x, f and f_F."""
        builder = self.builder
        if source == target:
            return value
        if source == "x":
            value = self._undo_power(value, -0.5)
        elif source == "f_F":
            value = builder.apply("multiply", builder.number(4), value)
        if target == "x":
            return builder.apply("divide", builder.number(1), builder.apply("sqrt", value))
        return builder.apply("divide", value, builder.number(4)) if target == "f_F" else value

    def _positions(self, root: int) -> list[int]:
        """The nodes of one term, arguments first."""
        found = [root]
        for at in found:
            found.extend(self.parsed.nodes[at].args)
        return sorted(found)

    def _term(self, root: int) -> int:
        moved: dict[int, int] = {}
        for at in self._positions(root):
            node = self.parsed.nodes[at]
            args = [moved[arg] for arg in node.args]
            if node.op == "number":
                moved[at] = self.builder.number(node.value)
            elif node.op == "name":
                moved[at] = self._name(at)
            elif node.op == "call":
                moved[at] = self._call(at, args)
            else:
                moved[at] = self._operation(at, args)
        return moved[root]

    def _operation(self, at: int, args: list[int]) -> int:
        node = self.parsed.nodes[at]
        written = [
            self.parsed.nodes[arg].name if not self.parsed.nodes[arg].args else "" for arg in node.args
        ]
        if self.diameter == 1 and node.op in ("multiply", "divide") and written[1] in self.diameters:
            return args[0]
        if self.diameter == 1 and node.op == "multiply" and written[0] in self.diameters:
            return args[1]
        if not self.warnings:
            self._warn_of_other_meaning(node, written, args)
        return self.builder.apply(node.op, *args)

    def _warn_of_other_meaning(self, node: Node, written: list[str], args: list[int]) -> None:
        """`written` has the name of each argument that is only a name."""
        nodes = self.parsed.nodes
        if node.op == "power" and written[0] == "e" and self._may_be_exp(args[1]):
            problem = "e is read as the relative roughness. For the exponential function, write exp(...)"
            self._warn(node.args[0], problem)
        elif node.op == "divide" and (top := nodes[node.args[0]]).op != "name":
            while top.op in ("multiply", "divide"):
                top = nodes[top.args[1]]
            if top.op == "power" and nodes[top.args[1]][:3] == ("number", (), 1.0):
                self._warn(top.args[1], "a^1/b is read as (a^1)/b. For a root, write a^(1/b)")
        elif node.op == "divide" and self.builder.nodes[args[0]].op == "rel_roughness":
            name = written[1]
            # A small d is left alone, since it is the usual name of a fourth constant.
            if name != "d" and name in self.defined and plain_name(name) in _DIAMETER_NAMES:
                problem = f"{written[0]} is the relative roughness already, and is divided by {name} again"
                self._warn(node.args[1], f"{problem}. If {name} is the diameter, give it no value")

    def _may_be_exp(self, exponent: int) -> bool:
        """Whether e^exponent was probably meant as the exponential function."""
        return "e" not in self.defined and any(
            node.op == "re" for node in self.builder.finish(exponent).nodes
        )

    def _name(self, at: int) -> int:
        name, builder = self.parsed.nodes[at].name, self.builder
        plain = plain_name(name)
        if name in self.defined:
            return self.defined[name]
        if name in RESULT_NAMES and not self.solved:
            if self.unknown_at is None:
                self.unknown_at = at
            return self._convert(builder.add(Node("unknown")), "x", RESULT_NAMES[name])
        if name in self.diameters:
            self.diameter_at = at
            return builder.number(self.diameter)
        cell = _CELLS.get(plain) if self.parsed.text.lstrip().startswith("=") else None
        if plain in RE_NAMES or cell == "re":
            return builder.add(Node("re"))
        absolute = bool(self.diameters) and plain in _ABSOLUTE_ROUGHNESS_NAMES
        in_capitals = name == "E" and name not in self.assignments and "RE" in self.names
        if name == "e" or plain in ROUGHNESS_NAMES or absolute or cell or in_capitals:
            roughness = builder.add(Node("rel_roughness"))
            if self.diameter == 1:
                return roughness
            return builder.apply("multiply", builder.number(self.diameter), roughness)
        if plain in ("pi", "π", "np.pi", "math.pi"):
            return builder.number(math.pi)
        raise self.error(at, self._unknown_name(name))

    def _unknown_name(self, name: str) -> str:
        if name in self.assignments:
            return f"{name} is used before the step that gives it a value"
        if re.fullmatch("[A-Z]{1,2}[0-9]+", name) and self.parsed.text.lstrip().startswith("="):
            return f"the value of cell {name} is unknown. Write Re, e (the relative roughness) or a number"
        near = near_names(name, ["Re", *self.defined])
        guess = f" Did you mean {near[0]}?" if near else ""
        return (
            f"unknown name {name[:40]!r}.{guess} The variables are Re and e (the relative roughness). "
            f'To give a constant its value, begin with a step such as "{name[:40]} = 1.5;"'
        )

    def _call(self, at: int, args: list[int]) -> int:
        name, builder = self.parsed.nodes[at].name, self.builder
        if name.lower() == "pi" and not args:
            return builder.number(math.pi)
        if name.lower() == "log":
            # Only these bases, since log(Re/3,7) with a decimal comma must not pass for base 7.
            bases = {builder.number(10): "log10", builder.number(2): "log2"}
            if len(args) == 2 and args[1] in bases:
                return builder.apply(bases[args[1]], args[0])
            raise self.error(at, f"{name} is base 10 in Excel and natural in MATLAB. Write log10 or ln")
        if name in self.defined or name == "e" or plain_name(name) in (*RE_NAMES, *ROUGHNESS_NAMES):
            raise self.error(at, f"{name} is not a function. Write {name}*(...) to multiply")
        raise self.error(at, f"unknown function {name[:40]!r}. The functions are {', '.join(FUNCTIONS)}")
