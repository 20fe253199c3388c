"""The one place where a text file's bytes become text, however it was saved."""

import codecs
import re
import stat
from pathlib import Path

from precompute.io.formats.limits import MAX_BYTES
from precompute.io.inputs import mark_as_input
from solver.body.errors import InputError

_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A # inside a name, as in spine#1 or Marker #2, begins no comment.
_COMMENT = re.compile(r"^ *#|\t#| #(?!\d)|#(?=\s|$)")
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "big5"]


def fault(path: Path, line: int, problem: str) -> InputError:
    """`problem` is a lower-case clause with the cause and the remedy; `line` counts from 1."""
    return InputError(f"{path}, line {line}: {problem}.")


def read_bytes(path: Path) -> bytes:
    """The contents of an ordinary file that is neither empty nor too large."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a possible file name; correct it.")
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise InputError(f"{path} is {kind}; give the name of a file.")
        if status.st_size > MAX_BYTES:
            raise InputError(f"{path} is larger than {MAX_BYTES >> 20} MB; export a smaller part of it.")
        data = path.read_bytes()
        mark_as_input(path)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}; check the path.") from error
    if not data:
        raise InputError(f"{path} is empty; export or copy it again.")
    return data


def read_text(path: Path) -> str:
    """The file's text, with no byte-order mark and with \\n for every line end."""
    text = decode(read_bytes(path))
    if "\0" in text:
        raise InputError(f"{path} holds binary data where text was expected; check its format and extension.")
    if not text or text.isspace():
        raise InputError(f"{path} is empty; export or copy it again.")
    return text


def without_comment(line: str) -> str:
    comment = _COMMENT.search(line) if "#" in line else None
    return line[: comment.start()] if comment else line


def decode(data: bytes) -> str:
    text = _characters(data).lstrip("\ufeff").rstrip("\0\x1a")  # padding, and DOS's end-of-file mark
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def _characters(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    start = data[:512]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 16:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode(_code_page(data), "replace")


def _code_page(data: bytes) -> str:
    """Judged by the words that are not ASCII, which the numbers around them would drown out."""
    from charset_normalizer import from_bytes

    sample = b" ".join(word for word in data[: 1 << 18].split() if not word.isascii())[:4096]
    if sum(byte > 127 for byte in sample) < 0.4 * len(sample.replace(b" ", b"")) and not any(
        min(sample[k : k + 4]) > 127 for k in range(len(sample) - 3)
    ):
        return "cp1252"  # accents scattered through Latin words
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
