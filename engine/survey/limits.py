"""How large a file may be."""

from typing import NamedTuple

from engine.errors import InputError

MAX_BYTES = 100_000_000
MAX_ROWS = 1_048_576  # a full spreadsheet


class Limits(NamedTuple):
    file_bytes: int
    unpacked_bytes: int
    rows: int

    def check_size(self, size: int, name: str) -> None:
        if size > self.file_bytes:
            limit = in_units(self.file_bytes)
            raise InputError(f"{name} is larger than the limit of {limit}. Keep only the columns needed.")

    def check_rows(self, rows: int, name: str) -> None:
        if rows > self.rows:
            raise InputError(f"{name} has more rows than the limit of {self.rows:,}. Use a random sample of them.")


UPLOADED = Limits(MAX_BYTES, 250_000_000, MAX_ROWS)  # held in a server's memory, beside other visitors' files
ON_DISK = Limits(50 * 10**9, 50 * 10**9, 20_000_000)


def in_units(size: int) -> str:
    return f"{size / 10**9:.3g} GB" if size >= 10**9 else f"{size / 10**6:.3g} MB"
