"""Undoes what mail and chat programs do to a link."""

import re
from collections.abc import Iterator, Mapping
from urllib.parse import parse_qsl, unquote

_TRACKING = re.compile(
    r"(utm|mtm|pk|hsa|mc|oly|vero)_\w+|(fb|g|d|y|ms|tw|tt)cl[ik]*d|[gw]braid|gad_\w+|srsltid|igsh(id)?|mibextid"
    r"|_ga|_gl|_hs(enc|mi)|__hs\w+|mkt_tok|li_fat_id|trk|ref|ref_src|si|usp|authuser",
    re.IGNORECASE,
)
_ESCAPED_AMPERSAND = re.compile(r"^(amp;)+")
_SENTENCE_END = re.compile(r"""[.,;:!?)\]>'"»”’\s]{1,5}$""")
_MOST_ENCODINGS = 3


def is_tracking(key: str) -> bool:
    return bool(_TRACKING.fullmatch(key))


def mended(query: Mapping[str, str]) -> dict[str, str]:
    """The parts as they were sent. Tracking keys stay, since a model may have a parameter of such a name."""
    parts = {_ESCAPED_AMPERSAND.sub("", key): value for part in query.items() for key, value in _separated(*part)}
    for key in reversed(list(parts)):  # a sentence's end sticks to the link's, and tracking keys may come after that
        if not _is_free_text(key):
            parts[key] = _without_sentence_end(parts[key])
        if not parts[key] and not _SENTENCE_END.sub("", key):
            del parts[key]
        elif not is_tracking(key):
            break
    return parts


def _separated(key: str, value: str) -> Iterator[tuple[str, str]]:
    """Several parts arrive as one if their "=" and "&" were percent-encoded, or if a second "?" was added."""
    whole = key
    for _ in range(_MOST_ENCODINGS):
        whole = whole if "=" in whole else unquote(whole)
    before, _, after = value.partition("?")
    if not value and "=" in whole:
        yield from parse_qsl(whole.removeprefix("?"), keep_blank_values=True)
    elif key == "v" and "&" in value:
        yield from parse_qsl(f"v={value}", keep_blank_values=True)
    elif "=" in after and is_tracking(after.partition("=")[0]) and not _is_free_text(key):
        yield key, before
    else:
        yield key, value


def _is_free_text(key: str) -> bool:
    return key in ("name", "baseline.name")


def _without_sentence_end(value: str) -> str:
    found = _SENTENCE_END.search(value)
    if not found or ".." in found[0]:  # dots mark a link that was cut short, and half a number must not pass
        return value
    kept = value[: found.start()]
    return kept + ")" if kept.count("(") > kept.count(")") and found[0][0] == ")" else kept
