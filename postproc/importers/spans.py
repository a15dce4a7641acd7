"""Takes thousands of short texts out of some bytes at once, without making a Python object of each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Texts = NDArray[np.bytes_]
# An array of texts is as wide as its longest.
LONGEST_TEXT = 256
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Untidy(Exception):
    """There is more here than one plain table, so the general reader is needed."""


def require(condition: Any) -> None:
    if not (condition.all() if isinstance(condition, np.ndarray) else condition):
        raise Untidy


class Spans:
    def __init__(self, content: bytes) -> None:
        self._content = content + bytes(LONGEST_TEXT)
        self.bytes = np.frombuffer(self._content, np.uint8)

    def at(self, places: Ints, kind: str) -> NDArray[Any]:
        """What stands at each of these places, read as this type."""
        count = len(self._content) - np.dtype(kind).itemsize + 1
        return np.ndarray((count,), kind, self._content, strides=(1,))[places]

    def match(self, places: Ints, text: bytes) -> NDArray[np.bool_]:
        """Whether this text stands at each place. It is compared eight bytes at a time."""
        part = text[:8]
        found = self.at(places, "<u8") & np.uint64(256 ** len(part) - 1) == np.uint64(int.from_bytes(part, "little"))
        return np.asarray(found & self.match(places + 8, text[8:]) if text[8:] else found)

    def texts(self, starts: Ints, ends: Ints) -> Texts:
        lengths = ends - starts
        width = int(lengths.max(initial=1))
        require(width <= LONGEST_TEXT and lengths.min(initial=0) >= 0)
        texts = self.at(starts, f"S{width}")
        if (lengths < width).any():
            letters = texts.view(np.uint8).reshape(-1, width)
            letters *= np.tri(width + 1, width, -1, np.uint8).take(lengths, axis=0)
        return texts


def distinct(texts: Texts) -> tuple[Ints, list[bytes]]:
    """Each text's index into a list of the distinct ones, which is in no useful order."""
    if len(texts) and texts.tobytes() == texts[:1].tobytes() * len(texts):
        return np.zeros(len(texts), np.intp), texts[:1].tolist()
    # Numbers are sorted much faster than texts, so each text is mixed down to one.
    count = -(-texts.itemsize // 8)
    words, keys = texts.astype(f"S{8 * count}").view(np.uint64).reshape(-1, count), np.zeros(len(texts), np.uint64)
    for word in words.T:
        keys = (keys ^ keys >> np.uint64(29)) * _MIXER + word
    values, codes = np.unique(keys, return_inverse=True)
    samples = np.empty(len(values), np.intp)
    samples[codes] = np.arange(len(texts))
    if count > 1 and not np.array_equal(words[samples][codes], words):
        _, samples, codes = np.unique(texts, return_index=True, return_inverse=True)
    return codes, texts[samples].tolist()
