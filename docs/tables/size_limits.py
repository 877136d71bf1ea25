from pipefriction._tables import limits


def rows(registry):
    yield "what", "at most"
    yield "rows", f"{limits.MAX_ROWS:,}; in xlsx output, Excel's 1,048,576; in a roughness database, 100,000"
    yield "columns; cells", f"{limits.MAX_COLUMNS:,}; {limits.MAX_CELLS:,}"
    yield (
        "a file; an xlsx unpacked",
        f"{limits.MAX_FILE_BYTES // 10**6} MB; {limits.MAX_UNPACKED_BYTES // 10**6} MB",
    )
    yield "the row of the header", limits.HEADER_SEARCH_ROWS
    yield "a problem file", f"{limits.MAX_PROBLEM_CHARACTERS:,} characters"
