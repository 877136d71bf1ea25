"""A correlation's display formula, typeset for the page. It is parsed, and never run."""

import ast
import base64
import re
import warnings

from markupsafe import Markup

_LONGEST = 1500
_SUM, _PRODUCT, _ATOM = range(3)
_SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"}


def _tag(name: str, *parts: object) -> Markup:
    """A MathML element. Parts that are not themselves markup are escaped."""
    return Markup("<{0}>{1}</{0}>").format(name, Markup().join(parts))  # type: ignore[arg-type]


def _row(*parts: Markup) -> Markup:
    return _tag("mrow", *parts)


def _fenced(inner: Markup, fences: str = "()") -> Markup:
    fence = Markup('<mo stretchy="{}">{}</mo>')
    tall = "true" if "<mfrac>" in inner else "false"
    return _row(fence.format(tall, fences[0]), inner, fence.format(tall, fences[1]))


_THIN = Markup('<mspace width="0.15em"></mspace>')
_ROUGHNESS = _tag("msub", _tag("mi", "ε"), _tag("mi", "r"))
_NAMES = {
    "re": _tag("mi", "Re"),
    "e": _ROUGHNESS,
    "rel_roughness": _ROUGHNESS,
    "f_F": _tag("msub", _tag("mi", "f"), _tag("mi", "F")),
    "log10": _tag("msub", _tag("mi", "log"), _tag("mn", 10)),
}


def _node(node: ast.expr, level: int = _SUM, *, small: bool = False) -> Markup:
    """The node, in brackets if it binds less tightly than `level`. Raises ValueError if it is unknown."""
    markup, binds = _bare(node, small)
    return _fenced(markup) if binds < level else markup


def _bare(node: ast.expr, small: bool) -> tuple[Markup, int]:
    def part(inner: ast.expr, level: int = _SUM) -> Markup:
        return _node(inner, level, small=small)

    match node:
        case ast.Constant(value=int() | float() as number):
            mantissa, _, exponent = repr(number).removesuffix(".0").partition("e")
            if not exponent:
                return _tag("mn", mantissa), _ATOM
            power = _tag("msup", _tag("mn", 10), _tag("mn", str(int(exponent)).replace("-", "−")))
            return _row(_tag("mn", mantissa), _tag("mo", "×"), power), _PRODUCT
        case ast.Name(id=name):
            return _NAMES.get(name, _tag("mi", name)), _ATOM
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return _row(_tag("mo", "−"), part(operand, _PRODUCT)), _SUM
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as op, right=right):
            return _row(part(left), _tag("mo", _SIGNS[type(op)]), part(right, _PRODUCT)), _SUM
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            level = _SUM if _leads_with_minus(left) else _PRODUCT
            second = part(right, _PRODUCT)
            gap = _tag("mo", "·") if second.striptags()[0].isdigit() else _THIN
            return _row(part(left, level), gap, second), level
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            if small:
                return _row(part(left, _PRODUCT), _tag("mtext", "/"), part(right, _ATOM)), _PRODUCT
            return _tag("mfrac", part(left), part(right)), _PRODUCT
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            # Brackets round a function, or the power would seem to belong to its argument.
            base = part(left, _ATOM if isinstance(left, ast.Name | ast.Constant) else _ATOM + 1)
            return _tag("msup", base, _node(right, small=True)), _ATOM
        case ast.Compare(left=left, ops=[relation], comparators=[right]) if type(relation) in _SIGNS:
            return _row(part(left), _tag("mo", _SIGNS[type(relation)]), part(right)), _SUM
        case ast.Call(func=ast.Name(id="sqrt"), args=[inner], keywords=[]):
            return _tag("msqrt", part(inner)), _ATOM
        case ast.Call(func=ast.Name(id="abs"), args=[inner], keywords=[]):
            return _fenced(part(inner), "||"), _ATOM
        case ast.Call(func=ast.Name(id="where"), args=[test, then, otherwise], keywords=[]):
            words = [_tag("mtext", text.replace(" ", "\xa0")) for text in ("  if ", ",  else ")]
            return _row(part(then), words[0], part(test), words[1], part(otherwise)), _SUM
        case ast.Call(func=ast.Name() as function, args=[inner], keywords=[]):
            return _row(part(function), _fenced(part(inner))), _ATOM
    raise ValueError("not a formula")


def _leads_with_minus(node: ast.expr) -> bool:
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        node = node.left
    return isinstance(node, ast.UnaryOp)


def _step(step: str) -> Markup:
    sides = (side.strip().replace("^", "**") for side in re.split(r"(?<![<>])=", step))
    equation = _tag("mo", "=").join(_node(ast.parse(side, mode="eval").body) for side in sides)
    return Markup('<math displaystyle="true">{}</math>').format(equation)


def svg_address(svg: bytes) -> str:
    # As an image, a drawing keeps its ids to itself and can run nothing.
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def typeset(formula: str) -> Markup | None:
    """Plain steps as MathML, and LaTeX as a picture. None if the formula is neither."""
    if len(formula) > _LONGEST:
        return None
    if re.search(r"[\\{$]", formula):
        from pipefriction._ranking.figures.formula import latex_picture

        picture = latex_picture(formula)
        return (
            Markup('<img src="{}" alt="{}">').format(svg_address(picture), " ".join(formula.split()))
            if picture
            else None
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return Markup().join(map(_step, filter(str.strip, re.split(r"[;\n]", formula)))) or None
    except (ValueError, SyntaxError, RecursionError, MemoryError):
        return None
