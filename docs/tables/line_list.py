from pipefriction._solving.line_list.columns import schema_of


def rows(registry):
    kinds = schema_of(registry).kinds
    yield "key", "other headers"
    yield from ((f"`{key}`", ", ".join(kind.headers)) for key, kind in kinds.items() if kind.headers)
    plain = (f"`{key}`" for key, kind in kinds.items() if not kind.headers and key != "id")
    yield ", ".join(plain), "none"
