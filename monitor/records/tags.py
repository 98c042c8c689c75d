"""Tags that are probably one pump's, though they are not spelled alike."""

import re
from collections.abc import Iterable

from monitor.records.field import tag_key

_PUMP_WORD = re.compile(r"(?:pump|bomba|pompe|pumpe)(?:[\W_]*(?:no|nr)\b)?(?![^\W\d_])")


def _likeness(tag: str) -> str:
    """The tag less its punctuation, leading zeros, and the word "pump" or its initial."""
    parts = re.findall(r"[^\W\d_]+|\d+", _PUMP_WORD.sub(" ", tag_key(tag)))
    parts = parts[1:] if parts[:1] == ["p"] else parts
    return "".join(re.sub(r"^0+(?=\d)", "", part) for part in parts)


def lookalike_pairs(new: Iterable[str], stored: Iterable[str]) -> list[tuple[str, str]]:
    """Each new tag that looks like a stored one, or like an earlier new one, with that one."""
    seen = {_likeness(tag): tag for tag in stored}
    return [
        (tag, other)
        for tag in new
        if (key := _likeness(tag)) and tag_key(other := seen.setdefault(key, tag)) != tag_key(tag)
    ]


def lookalikes(new: Iterable[str], stored: Iterable[str]) -> list[str]:
    return [
        f'"{tag}" looks like "{other}". If they are one pump, use one tag for it, '
        "or join them with `tdh pump merge`."
        for tag, other in lookalike_pairs(new, stored)
    ]
