"""From a path to bytes, and from bytes to text: gzip, the size limit and encodings."""

import codecs
import gzip
import logging
import re
import stat
import zlib
from pathlib import Path

from posydon_pipelines import limits
from posydon_pipelines.errors import InputError

log = logging.getLogger(__name__)

UNDECODED = "\ufffd"
"""Stands for a byte of an unknown code page."""

_MARKS = (  # UTF-32 first: its little-endian mark begins like UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_WESTERN_SIGNS = "\xa0°º±²µ€·«»§©®…\u2013\u2014\u2018\u2019“”„"
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"


def read_text(path: Path, encoding: str | None = None) -> str:
    """Return a text file's content, with Unix line ends.

    Args:
        path: The file, gzipped or not.
        encoding: Its code page, should it not be Unicode.
    """
    text = decode(read_bytes(path), str(path), encoding)
    if UNDECODED in text:
        line = text.count("\n", 0, text.index(UNDECODED)) + 1
        raise InputError(f"{path}, line {line}: the text's encoding is unknown. Save the file as UTF-8.")
    return text


def read_bytes(path: Path) -> bytes:
    """Return a file's content, unpacked if it is gzipped; refuse one over the size limit."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path} is not a file. Name the files themselves, as in folder/*.csv.")
        check_size(status.st_size, str(path))
        with path.open("rb") as file:
            is_packed = file.read(2) == b"\x1f\x8b"
        return _unpack(path) if is_packed else path.read_bytes()
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is damaged or cut short. Copy the file again.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def check_size(size_bytes: int, name: str) -> None:
    """Refuse content over the size limit."""
    if size_bytes > limits.MAX_FILE_BYTES:
        raise InputError(
            f"{name} is over the size limit of {limits.MAX_FILE_BYTES / 1e6:,g} MB after decompression. "
            "Split it into smaller files."
        )


def _unpack(path: Path) -> bytes:
    with gzip.open(path) as file:
        size_bytes = 0
        while chunk := file.read(1 << 20):  # measured first, so that a refusal takes no memory
            size_bytes += len(chunk)
            check_size(size_bytes, str(path))
        file.seek(0)
        return file.read(size_bytes)


def decode(content: bytes, name: str, encoding: str | None) -> str:
    """Return text with Unix line ends and plain spaces. Bytes of an unknown code page become ``UNDECODED``.

    A byte-order mark decides, then valid UTF-8, then ``encoding``. Failing those, Windows-1252 is taken
    when it gives only Western accents and signs.
    """
    wide = _wide_encoding(content)
    try:
        text = content.decode(wide or "utf-8-sig")
    except UnicodeDecodeError:
        if wide:
            raise InputError(f"{name}: the {wide} text is damaged or cut short. Save it again.") from None
        text = content.decode(encoding, "replace") if encoding else _decode_western(content, name)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\xa0", " ").removesuffix("\x1a")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.6 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding
    return None


def _decode_western(content: bytes, name: str) -> str:
    text = content.decode("utf-8-sig", "surrogateescape")
    if not all(map(_looks_western, _STRAY_BYTES.finditer(text))):
        return content.decode("utf-8-sig", "replace")
    log.info("%s is not Unicode; read as Windows-1252 (files.encoding names another code page)", name)
    return _STRAY_BYTES.sub(_as_cp1252, text)


def _as_cp1252(run: re.Match[str]) -> str:
    return run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _looks_western(run: re.Match[str]) -> bool:
    """Western accents come singly or inside Latin words; other scripts fill whole words."""
    letters = [char for char in _as_cp1252(run).lower() if char not in _WESTERN_SIGNS]
    around = run.string[max(run.start() - 1, 0) : run.end() + 1]
    longest = 3 if re.search("[A-Za-z]", around) else 1
    return len(letters) <= longest and all(char in _WESTERN_LETTERS for char in letters)
