"""Stand-ins for the characters that a legacy encoding lacks, as in a pipe on Windows."""

import unicodedata

_SIGNS = {
    "−": "-", "–": "-", "—": "-", "→": "->", "≤": "<=", "≥": ">=", "≈": "~", "×": "x", "·": "-", "⁄": "/",
    "“": '"', "”": '"', "‘": "'", "’": "'", "ᶠ": "^F", "ᵐ": "^M",
}  # fmt: skip


def spell_out(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler. A minus sign must never turn into a question mark."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def _stand_in(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if (name := unicodedata.name(character, "")).startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        return name.split()[3].lower().replace("lamda", "lambda")
    parts = (_SIGNS.get(part, part) for part in unicodedata.normalize("NFKD", character))
    return "".join(part for part in parts if part.isascii()) or "?"
