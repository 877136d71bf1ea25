"""Turning the plain numbers of an expression into constants that a fit may change."""

import itertools

from pipefriction._formulas.expression import Builder, Expression, Node, constant_values
from pipefriction._formulas.operations import CONDITIONS


def with_numbers_named(expression: Expression) -> Expression:
    """The numbers become c1, c2 and so on. Equal numbers become one constant.

    Numbers that belong to the form stay as they are: 0 and 1, whole and half powers, the 10 of 10^y,
    terms such as 2/ln(10), and the limits of comparisons.
    """
    known, taken = constant_values(expression.nodes), {node.name for node in expression.nodes}
    unused_names = (name for count in itertools.count(1) if (name := f"c{count}") not in taken)
    names: dict[float, str] = {}

    def name_arguments(builder: Builder, at: int, node: Node) -> int | None:
        if known[at] is not None or node.op in CONDITIONS:
            return None
        args = list(node.args)
        for place, arg in enumerate(builder.nodes[arg] for arg in node.args):
            if arg.op == "number" and not arg.name and not _belongs_to_form(node.op, place, arg.value):
                if arg.value not in names:
                    names[arg.value] = next(unused_names)
                args[place] = builder.number(arg.value, names[arg.value])
        return builder.add(node._replace(args=tuple(args)))

    return expression.rewritten(name_arguments)


def _belongs_to_form(op: str, place: int, value: float) -> bool:
    if op == "power" and (value == 10 if place == 0 else (2 * value).is_integer()):
        return True
    return abs(value) in (0, 1)
