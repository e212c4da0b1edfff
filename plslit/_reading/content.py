"""Open a file, tell what kind it is, and decode its text."""

import codecs
import io
import os
import re
from typing import IO

from plslit._reading.source import Source, quoted, require

MAX_BYTES = 2**31

_EXPORT = "Export the spectra as one CSV table, or read it with"
_INSTRUMENT = f"{_EXPORT} a library such as SpectroChemPy"
_SAVE = "Save it as .xlsx or CSV"
# What the file starts with, its usual endings, what it is, what to do.
_FOREIGN = [
    (rb"(\xef\xbb\xbf)?\s*## ?(TITLE|JCAMP.DX) ?=", "", "JCAMP-DX",
     f"{_EXPORT} the jcamp package"),
    (rb"\n\n\xfe\xfe", r"\d+", "Bruker OPUS",
     f"{_EXPORT} the brukeropus package"),
    (rb"Spectral (Data|Exte) File", "sp[ag]", "Thermo OMNIC", _INSTRUMENT),
    (rb"(?s).[KLM][\x00-\x0e].{0,253}\x00\x00\x00", "spc", "SPC", _INSTRUMENT),
    (rb"MATLAB \d\.\d MAT", "mat", "MATLAB", f"{_EXPORT} scipy.io.loadmat"),
    (rb"\x93NUMPY", "", "NumPy", f"{_EXPORT} numpy.load"),
    (rb"PAR1[\x00-\x1f]", "", "Parquet", f"{_EXPORT} pandas.read_parquet"),
    (rb"\xd0\xcf\x11\xe0", "", "old Excel (.xls) or encrypted", _SAVE),
    (rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)", "",
     "HTML or XML", _SAVE),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf", "", "compressed", "Unpack it"),
    (rb"version https://git-lfs", "", "Git LFS pointer",
     "Fetch the data with 'git lfs pull'"),
]  # fmt: skip
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "gb18030"]
_CODE_PAGES += ["cp932", "cp949", "big5", "mac_roman", "cp850"]
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def open_file(source: Source) -> IO[bytes]:
    """Return a stream that can be rewound, unless the file is too large."""
    stream: IO[bytes] = open(os.path.expanduser(source.path), "rb")  # noqa: SIM115
    if not stream.seekable():
        with stream as pipe:
            stream = io.BytesIO()
            while stream.tell() <= MAX_BYTES and (part := pipe.read(2**20)):
                stream.write(part)
    if stream.seek(0, os.SEEK_END) > MAX_BYTES:
        stream.close()
        raise source.error(
            f"it is larger than the limit of {MAX_BYTES / 2**30:g} GiB; "
            "split it"
        )
    return stream


def is_workbook(stream: IO[bytes]) -> bool:
    return _start(stream).startswith(b"PK\x03\x04")


def _start(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    start = stream.read(4096)
    stream.seek(0)
    return start


def read_lines(source: Source, stream: IO[bytes], hint: str) -> list[str]:
    """Decode a text file. ``hint`` is a word that it probably holds."""
    start = _start(stream)
    marked = next((v for k, v in _MARKS.items() if start.startswith(k)), None)
    marked = marked or _unmarked_utf16(start)
    if not marked or marked == "utf-8":
        _refuse_foreign(source, start)
    encoding = marked or source.encoding or "utf-8"
    try:
        lines = _decode(stream, encoding)
    except UnicodeError as error:
        if marked or source.encoding:
            raise source.error(
                f"it is not valid {encoding} ({error}). Save it again as "
                "UTF-8"
                + (
                    ""
                    if marked
                    else f", or change {source.option('encoding')}"
                )
            ) from None
        encoding = _code_page(source, stream, hint)
        lines = _decode(stream, encoding)
    source.understood.append(encoding)
    return lines


def _decode(stream: IO[bytes], encoding: str) -> list[str]:
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, newline=None)
    # A row of a spectrum is longer than the 8 kB that are decoded at a time.
    text._CHUNK_SIZE = 2**16  # type: ignore[attr-defined]
    try:
        # Joined files have a mark inside; DOS ended a file with Ctrl-Z.
        return [line.strip("\ufeff\n\x1a\0") for line in text]
    finally:
        text.detach()


def _unmarked_utf16(start: bytes) -> str | None:
    for high, encoding in enumerate(("utf-16-be", "utf-16-le")):
        zeros, others = start[high::2].count(0), start[1 - high :: 2].count(0)
        if zeros > len(start) / 4 and others <= zeros / 20:
            return encoding
    return None


def _refuse_foreign(source: Source, start: bytes) -> None:
    binary = len(_CONTROL.findall(start.rstrip(b"\0"))) > len(start) / 50
    ending = os.path.splitext(source.path)[1][1:].lower()
    for signature, endings, kind, advice in _FOREIGN:
        named = binary and endings and re.fullmatch(endings, ending)
        if named or re.match(signature, start):
            raise source.error(
                f"plslit does not read {kind} files, and this is one. {advice}"
            )
    if binary:
        raise source.error(
            f"it is neither text nor an .xlsx workbook. {_INSTRUMENT}"
        )


def _code_page(source: Source, stream: IO[bytes], hint: str) -> str:
    """Guess a legacy encoding, and show what the guess makes of a word."""
    stream.seek(0)
    content = stream.read()
    fields = re.compile(rb"[^,;\t\r\n]*")
    words: dict[bytes, None] = {}
    end = 0
    for high in re.finditer(rb"[\x80-\xff]+", content):
        if high.start() >= end and len(words) < 200:
            before = content[max(0, high.start() - 30) : high.start()]
            after = fields.match(content, high.start())
            assert after
            words[re.split(rb"[,;\t\r\n]", before)[-1] + after[0]] = None
            end = after.end()
    sample = b" ".join(words)
    mixed = re.findall(r"[^\x00-\x7f]", sample.decode("utf-8", "replace"))
    if 3 * mixed.count("\ufffd") < len(mixed):
        text = content.decode("utf-8", "replace")
        row = len(text[: text.index("\ufffd") + 1].splitlines())
        raise source.error(
            f"it is UTF-8 but for a stray byte in row {row}. Retype that "
            f"cell, or pass {source.option('encoding')}"
        )

    candidates = []
    if not hint.isascii():
        candidates = [
            page
            for page in _CODE_PAGES
            if hint.casefold() in sample.decode(page, "replace").casefold()
        ]
    # On a few accents a detector is worse than the Western default.
    if re.search(rb"[\x80-\xff]{3}", sample) is None:
        candidates.append("cp1252")
    detector = require("charset_normalizer")
    for pages in (_CODE_PAGES, None):
        found = detector.from_bytes(sample, cp_isolation=pages)
        # Half-width katakana fit any bytes, and are seldom meant.
        plain = [m for m in found if not re.search("[\uff61-\uff9f]", str(m))]
        candidates += [match.encoding for match in plain]
    for encoding in [*candidates, "latin-1"]:
        try:
            content.decode(encoding)
        except UnicodeError:
            continue
        break
    example = next(iter(words)).decode(encoding, "replace")
    source.note(
        f"it is not UTF-8. Read as {encoding}, it holds {quoted(example)}; if "
        f"that is garbled, pass {source.option('encoding')}"
    )
    return encoding
