"""What an xlsx archive shows and openpyxl's streaming reader does not."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

import attrs

from pipefriction._tables import limits

_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)\s{0,40}(?:<v ?/>|<v></v>|</c>)")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
# 9 and 10 are the built-in percentages.
_PERCENT_FORMAT = re.compile(rb'<(?:\w+:)?xf [^<>]{0,200}numFmtId="(?:9|10)"|formatCode="[^"]{0,200}%')


@attrs.frozen
class Traits:
    """`merged` has, by first row, the column index and last row of each cell that is merged downward."""

    uncalculated: bool
    percentages: bool
    merged: dict[int, list[tuple[int, int]]]


def check_size(archive: zipfile.ZipFile, name: str) -> None:
    # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_limit(name, unpacked, limits.MAX_UNPACKED_BYTES, "bytes when unpacked")


def sheet_traits(archive: zipfile.ZipFile, title: str) -> Traits:
    from openpyxl.utils import column_index_from_string

    uncalculated, merged = False, dict[int, list[tuple[int, int]]]()
    for window in _windows(archive, _sheet_member(archive, title)):
        uncalculated = uncalculated or bool(_FORMULA_WITHOUT_VALUE.search(window))
        for column, first, last in _MERGED.findall(window):
            if first != last:
                span = column_index_from_string(column.decode()) - 1, int(last)
                merged.setdefault(int(first), []).append(span)
    styles = (member for member in archive.namelist() if member.endswith("styles.xml"))
    percentages = any(_PERCENT_FORMAT.search(part) for member in styles for part in _windows(archive, member))
    return Traits(uncalculated, percentages, merged)


def _windows(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """Blocks that overlap, so that no match is cut in two."""
    with archive.open(member) as part:
        window = b""
        while block := part.read(1 << 20):
            yield (window := window[-500:] + block)


def _sheet_member(archive: zipfile.ZipFile, title: str) -> str:
    def elements(ending: str) -> Iterator[ElementTree.Element]:
        member = next(member for member in archive.namelist() if member.endswith(ending))
        return ElementTree.fromstring(archive.read(member)).iter()

    sheet = next(
        one for one in elements("workbook.xml") if one.tag.endswith("}sheet") and one.get("name") == title
    )
    link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
    target = next(one.attrib["Target"] for one in elements("workbook.xml.rels") if one.get("Id") == link)
    return next(member for member in archive.namelist() if f"/{member}".endswith(f"/{target.lstrip('/')}"))
