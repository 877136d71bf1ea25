"""An expression as a list of steps in some language, with the brackets that keep its order of operations."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import attrs

from pipefriction._formulas.counting import are_calls
from pipefriction._formulas.expression import Expression, Node
from pipefriction._formulas.operations import COMPARISONS, CONDITIONS

# How tightly a term holds together. A term that is looser than its place needs is put in brackets.
LOOSE, SUM, PRODUCT, POWER, ATOM = range(5)
_LEVELS = {"add": SUM, "subtract": SUM, "multiply": PRODUCT, "divide": PRODUCT, "power": POWER}

_LONGEST_TERM = 100
_LONGEST_REPEAT = 24
_LONGEST_NAME = 50


class Term(NamedTuple):
    text: str
    level: int = ATOM

    def at_least(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


class Step(NamedTuple):
    name: str
    text: str
    node: Node


@attrs.frozen(kw_only=True)
class Notation:
    """How a language writes each operation.

    `signs` holds those that stand between two terms, and `functions` a template for each of the others.
    In a template {a}, {b} and {c} are the arguments, and {A}, {B} and {C} the same in brackets if needed.
    """

    variables: tuple[str, str]
    number: Callable[[float], str]
    signs: Mapping[str, str]
    functions: Mapping[str, str]
    # Fortran allows a negative base only with an exponent of integer type.
    integer_exponents: bool = True
    # In Excel, -a^2 means (-a)^2.
    minus_binds_first: bool = False

    def term(self, node: Node, args: list[Term], exponent: Node) -> Term:
        """`exponent` is the node's last argument."""
        if node.op == "negative":
            needed = ATOM if self.minus_binds_first else POWER
            return Term("-" + args[0].at_least(needed), PRODUCT)
        if node.op == "solve":
            return args[0]
        if node.op == "power" and self.integer_exponents and _is_small_whole(exponent):
            args = [args[0], _signed(str(int(exponent.value)))]
        if node.op in self.signs:
            return self._joined(node.op, *args)
        bare = dict(zip("abc", (arg.text for arg in args), strict=False))
        bracketed = dict(zip("ABC", (arg.at_least(ATOM) for arg in args), strict=False))
        return Term(self.functions[node.op].format(**bare, **bracketed))

    def leaf(self, node: Node) -> Term:
        if node.op == "number":
            return _signed(self.number(node.value))
        return Term({"re": self.variables[0], "rel_roughness": self.variables[1], "unknown": "x"}[node.op])

    def _joined(self, op: str, left: Term, right: Term) -> Term:
        level = _LEVELS.get(op, LOOSE)
        if op in COMPARISONS:
            needs = SUM, SUM
        elif level in (SUM, PRODUCT):
            needs = level, level + 1
        else:
            needs = ATOM, ATOM
        # Fortran forbids two signs in a row, and C would read a--b as a decrement.
        second = f"({right.text})" if right.text.startswith("-") else right.at_least(needs[1])
        return Term(left.at_least(needs[0]) + self.signs[op] + second, level)


def _signed(number: str) -> Term:
    return Term(number, PRODUCT if number.startswith("-") else ATOM)


def _is_small_whole(node: Node) -> bool:
    return node.op == "number" and not node.name and node.value.is_integer() and abs(node.value) < 1000


def plain_number(value: float) -> str:
    """The shortest text that gives the same float: 2, 3.7, 1e-5."""
    return re.sub(r"e\+?(-?)0*", r"e\1", repr(value).removesuffix(".0"))


def ascii_name(name: str) -> str:
    """A name that every language accepts: ASCII letters, digits and underscores, with a letter first."""
    spelt = "".join(_spelt(letter) for letter in unicodedata.normalize("NFKD", name))
    plain = re.sub(r"[^A-Za-z0-9]+", "_", spelt).strip("_")[:_LONGEST_NAME]
    return plain if plain[:1].isalpha() else f"v{plain}"


def _spelt(letter: str) -> str:
    words = unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] == ["GREEK"]:
        return words[-1].capitalize() if letter.isupper() else words[-1].lower()
    return "" if unicodedata.combining(letter) else letter


class Names:
    """Gives out names that differ from one another and from a language's reserved words."""

    def __init__(
        self,
        reserved: Collection[str],
        *,
        ignore_case: bool = False,
        spell: Callable[[str], str] = ascii_name,
    ) -> None:
        self._key: Callable[[str], str] = str.lower if ignore_case else str
        self._taken = set(map(self._key, reserved))
        self._spell, self._counts = spell, Counter[str]()

    def new(self, wanted: str) -> str:
        """The wanted name, with a number after it if it is taken. With no wish: t1, t2 and so on."""
        stem = self._spell(wanted or "t")
        while True:
            self._counts[stem] += 1
            count = self._counts[stem]
            name = f"{stem}{count}" if not wanted else stem if count == 1 else f"{stem}_{count}"
            if self._key(name) not in self._taken:
                self._taken.add(self._key(name))
                return name


def steps_of(expression: Expression, notation: Notation, name_for: Callable[[Node], str]) -> list[Step]:
    """The constants and the steps, in order. The last is the result, and has no name.

    A term is a step if it has a name, if it is long, or if it is repeated and is not trivial.
    """
    nodes, is_call = expression.nodes, are_calls(expression.nodes)
    uses = Counter(arg for node in nodes for arg in node.args)
    right_sides = {node.args[0] for node in nodes if node.op == "solve"}
    terms: list[Term] = []
    steps: list[Step] = []
    has_call: list[bool] = []
    for at, node in enumerate(nodes):
        if node.args:
            term = notation.term(node, [terms[arg] for arg in node.args], nodes[node.args[-1]])
        else:
            term = notation.leaf(node)
        costly = is_call[at] or any(has_call[arg] for arg in node.args)
        repeated = uses[at] > 1 and (costly or len(term.text) > _LONGEST_REPEAT or node.op in CONDITIONS)
        long = len(term.text) > _LONGEST_TERM and at not in right_sides
        is_result = at == len(nodes) - 1 and bool(node.args)
        if not is_result and (node.name or (node.args and (repeated or long))):
            steps.append(Step(name_for(node), term.text, node))
            term, costly = Term(steps[-1].name), False
        terms.append(term)
        has_call.append(costly)
    steps.sort(key=lambda step: bool(step.node.args))  # The constants come first.
    return [*steps, Step("", terms[-1].text, nodes[-1])]
