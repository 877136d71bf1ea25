"""The marks of the sheets in an Excel 97-2003 workbook, from its records as [MS-XLS] defines them."""

import io
import struct
from collections.abc import Iterator

from pipefriction._tables.workbooks.marks import Marks
from pipefriction._tables.workbooks.number_formats import shown_unit

_FORMULA, _END, _SHEET, _MANY_NUMBERS, _STYLE, _MERGED = 0x0006, 0x000A, 0x0085, 0x00BD, 0x00E0, 0x00E5
_NUMBER, _TRUTH_OR_ERROR, _ROW, _SHORT_NUMBER, _FORMAT, _START = (
    0x0203,
    0x0205,
    0x0208,
    0x027E,
    0x041E,
    0x0809,
)
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_HIDDEN = 0x20


def xls_marks(data: bytes) -> list[Marks]:
    """In the order of the sheets."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    starts, format_ids, custom = [], [], {}
    for kind, body in _records(stream, 0):
        if kind == _SHEET:
            starts.append(struct.unpack_from("<I", body)[0])
        elif kind == _STYLE:
            format_ids.append(struct.unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT:
            custom[struct.unpack_from("<H", body)[0]] = _format_code(body)
    unit_styles = {at: unit for at, one in enumerate(format_ids) if (unit := shown_unit(one, custom))}
    return [_sheet_marks(stream, start, unit_styles) for start in starts]


def _format_code(body: bytes) -> str:
    """Since Excel 97 a flag says whether it is in UTF-16. Older files have only a short length before it."""
    if len(body) == 3 + body[2]:
        return body[3:].decode("latin-1")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", errors="replace")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts here, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _START:
            depth += 1
        elif kind == _END:
            depth -= 1
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _sheet_marks(stream: bytes, start: int, unit_styles: dict[int, str]) -> Marks:
    marks = Marks()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & _HIDDEN:
            marks.hidden_rows.add(struct.unpack_from("<H", body)[0])
        elif kind == _MERGED:
            ranges = struct.iter_unpack("<4H", body[2:])
            marks.merged += [((top, left), (bottom, right)) for top, bottom, left, right in ranges]
        elif kind == _MANY_NUMBERS:
            row, first = struct.unpack_from("<HH", body)
            cells = enumerate(struct.iter_unpack("<HI", body[4:-2]), first)
            marks.units |= {(row, at): unit_styles[style] for at, (style, _) in cells if style in unit_styles}
        elif kind in (_NUMBER, _SHORT_NUMBER, _FORMULA, _TRUTH_OR_ERROR):
            row, column, style = struct.unpack_from("<3H", body)
            if text := _text_of_cell(kind, body):
                marks.texts[row, column] = text
            elif style in unit_styles:
                marks.units[row, column] = unit_styles[style]
    return marks


def _text_of_cell(kind: int, body: bytes) -> str:
    """Its error, or a sign of a formula with no saved value; otherwise nothing."""
    if kind == _TRUTH_OR_ERROR and body[7]:
        return _ERRORS.get(body[6], "#N/A")
    if kind != _FORMULA or body[12:14] != b"\xff\xff":
        return ""
    if body[6] == _ERROR_RESULT:
        return _ERRORS.get(body[8], "#N/A")
    # Programs that cannot calculate store an empty result. It is a true one only if the formula holds "".
    has_empty_text = b"\x17\x00\x00" in body[22:] or b"\x17\x00\x01" in body[22:]
    is_shared = body[22:23] == b"\x01"
    return "=..." if body[6] == _EMPTY_RESULT and not has_empty_text and not is_shared else ""
