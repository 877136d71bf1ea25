"""The API reference, from the docstrings of the public objects."""

import importlib
import inspect
import re
import textwrap
from functools import cached_property

import attrs

MODULES = ("pipefriction", "pipefriction.testing", "pipefriction_solvers", "pipefriction_solvers.profiles")
_SECTION = re.compile(r"^(Args|Attributes|Returns|Yields|Raises|Warns|Examples?):\n", re.MULTILINE)
_ITEM = re.compile(r"^(\*{0,2}\w[\w, *]*): ", re.MULTILINE)


def public_objects(module_name):
    """The functions and classes of a module, by the name under which the manual uses them."""
    module = importlib.import_module(module_name)
    own = [name for name, thing in vars(module).items() if getattr(thing, "__module__", "") == module_name]
    prefix = "pf" if module_name == "pipefriction" else module_name
    for name in sorted(getattr(module, "__all__", own), key=str.casefold):
        thing = getattr(module, name)
        if name[0] != "_" and (inspect.isfunction(thing) or inspect.isclass(thing)):
            yield f"{prefix}.{name}", thing


def public_members(kind):
    """The methods and properties that this project gives a class, with their names."""
    found = {}
    for base in reversed(kind.__mro__ if inspect.isclass(kind) else ()):
        if base.__module__.startswith("pipefriction"):
            for name, member in vars(base).items():
                function = member.func if isinstance(member, cached_property) else member
                function = getattr(function, "__func__", function)
                if name[0] != "_" and (inspect.isfunction(function) or isinstance(function, property)):
                    found[name] = member
    return found


def is_property(member):
    return isinstance(member, property | cached_property)


def own_docstring(thing):
    return inspect.cleandoc(getattr(thing, "__func__", thing).__doc__ or "")


def parameters(thing):
    if inspect.isclass(thing) and not inspect.isfunction(thing.__init__):
        return []
    if getattr(thing, "_is_protocol", False):
        return []
    signature = inspect.signature(getattr(thing, "__func__", thing))
    return [one for one in signature.parameters.values() if one.name not in ("self", "cls")]


def sections(docstring):
    """The opening text, and the text of each section by its heading."""
    opening, *rest = _SECTION.split(docstring)
    return opening, {
        heading: textwrap.dedent(body) for heading, body in zip(rest[::2], rest[1::2], strict=True)
    }


class _Shown(str):
    __repr__ = str.__str__


def _signature(thing):
    shown = []
    for one in parameters(thing):
        default = one.default
        is_plain = default is None or isinstance(default, str | int | float) or default == ()
        if default is not one.empty and (not is_plain or default is attrs.NOTHING):
            default = _Shown("...")
        shown.append(one.replace(annotation=one.empty, default=default))
    return str(inspect.Signature(shown))


def _paragraphs(body):
    """Text as it is, and examples as blocks of code."""
    words, prompt, code = body.partition(">>> ")
    if words.strip():
        yield words.strip()
    if code:
        yield f"```pycon\n{prompt}{code.strip()}\n```"


def _markdown(docstring):
    opening, parts = sections(docstring)
    yield from _paragraphs(opening)
    for heading, body in parts.items():
        if heading.startswith("Example"):
            yield from _paragraphs(body)
        elif heading in ("Returns", "Yields"):
            yield f"**{heading}:** {body.strip()}"
        else:
            yield f"**{'Arguments' if heading == 'Args' else heading}:**"
            yield _ITEM.sub(r"- `\1`: ", body.strip()).replace("\n    ", "\n  ")


def _call(name, thing):
    line = textwrap.fill(name + _signature(thing), 110, subsequent_indent="    ", break_on_hyphens=False)
    return f"```text\n{line}\n```"


def _anchor(heading):
    return heading.lower().replace(".", "")


def _inherited_fields(base):
    """Those of a base class that is not public, and so has no entry of its own."""
    if fields := sections(own_docstring(base))[1].get("Attributes"):
        yield from _markdown("Attributes:\n" + textwrap.indent(fields, "    "))


def _module(module_name):
    yield f"## {module_name}"
    objects = dict(public_objects(module_name))
    titles = {name: name.rpartition(".")[2] if module_name != "pipefriction" else name for name in objects}
    yield " ·\n".join(f"[{title}](#{_anchor(name)})" for name, title in titles.items())
    for name, thing in objects.items():
        yield f"### {name}"
        if parameters(thing) or inspect.isfunction(thing):
            yield _call(titles[name], thing)
        yield from _markdown(own_docstring(thing))
        if inspect.isclass(thing) and thing.__base__ not in objects.values():
            yield from _inherited_fields(thing.__base__)
        for member_name, member in public_members(thing).items():
            if issubclass(thing, Exception) and thing.__name__ != "InputError":
                yield "It has the same properties and methods as [`pf.InputError`](#pfinputerror)."
                break
            yield f"#### {thing.__name__}.{member_name}"
            if not is_property(member):
                yield _call(member_name, member)
            yield from _markdown(own_docstring(member))


def _constants():
    source = inspect.getsource(importlib.import_module("pipefriction.constants"))
    found = re.findall(r'^(\w+): Final = (.*)\n"""((?s:.*?))"""', source, re.MULTILINE)
    yield "## pipefriction.constants"
    rows = (f"| `{name}` | {value} | {' '.join(meaning.split())} |" for name, value, meaning in found)
    yield "\n".join(["| name | value | meaning |", "| --- | --- | --- |", *rows])


def text(registry):
    return "\n\n".join([*(part for module in MODULES for part in _module(module)), *_constants()]) + "\n"
