"""The records of one kind, by name."""

from collections.abc import Callable, Iterator, Mapping
from typing import Generic, TypeVar

from pipefriction._base.names import name_key, unknown_name
from pipefriction._core.record import Record

R = TypeVar("R", bound=Record)


class Catalogue(Mapping[str, R], Generic[R]):
    """A read-only mapping in the order of loading. A look-up ignores case and knows the aliases."""

    def __init__(self, what: str, advice: Callable[[], str]) -> None:
        self._what = what
        self._advice = advice
        self._records: dict[str, R] = {}
        self._by_key: dict[str, R] = {}

    def __getitem__(self, name: str) -> R:
        if name not in self:
            names = [*self._records]
            if len(names) > 12:
                names += [alias for record in self._records.values() for alias in record.aliases]
            is_file = str(name).lower().endswith(".py")
            advice = f"To load a file, give --plugin {name}." if is_file else self._advice()
            raise unknown_name(self._what, name, names, advice)
        return self._by_key[name_key(name)]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name_key(name) in self._by_key

    def __iter__(self) -> Iterator[str]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def __repr__(self) -> str:
        return f"<{self._what} names: {', '.join(self)}>"

    def _add(self, record: R) -> None:
        self._records[record.name] = record
        self._by_key.update({name_key(name): record for name in (record.name, *record.aliases)})
