from pipefriction._solving.line_list.columns import COLUMNS


def rows(registry):
    yield "column", "also"
    yield from ((f"`{key}`", others) for key, (_, others) in COLUMNS.items() if others)
    yield (
        "no other name",
        ", ".join(f"`{key}`" for key, (_, others) in COLUMNS.items() if not others and key != "id"),
    )
