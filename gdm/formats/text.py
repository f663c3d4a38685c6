"""The one place where files are read, decoded and written."""

import codecs
import math
import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path

from gdm.errors import InputError, LimitError, Problem, suggest

MOST_BYTES = 50_000_000
MOST_LINES, MOST_LINE_LENGTH = 500_000, 1_000_000
"""Of a format that is read line by line."""

FilePath = str | os.PathLike[str]

_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SAMPLE_BYTES = 1_000_000
_WESTERN = ("cp1252", "cp1250", "cp850")
_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, up to the size limit."""
    try:
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        remedy = "Check the name and the folder."
        if os.path.isdir(folder := Path(path).parent) and os.access(folder, os.R_OK):
            hint = suggest(Path(path).name, sorted(os.listdir(folder)))
            remedy = hint if hint.startswith("Did") else remedy
        raise InputError(Problem("there is no such file.", remedy, file=str(path))) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(Problem(f"cannot be read: {reason}.", "Name a readable file.", file=str(path))) from None
    if len(data) > MOST_BYTES:
        raise LimitError(f"{path}: the file is larger than the limit of {MOST_BYTES // 1_000_000} MB.")
    return data


def decode(data: bytes, file: str) -> tuple[str, tuple[str, ...]]:
    r"""Text with plain line ends, and a warning if its encoding had to be guessed.

    >>> decode("Room É\r\n".encode("utf-16"), "plant.yaml")
    ('Room É\n', ())
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 10 * data[:200].count(0) > len(data[:200]):  # a stray NUL does not make it UTF-16
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    warnings: tuple[str, ...] = ()
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        guess = None if encoding else _code_page(data)
        if not encoding and _partly_utf8(data, western=guess in _WESTERN):
            message = "this line is not UTF-8, although other text of the file is, so one name could be read as two."
            line = 1 + max(data.count(end, 0, error.start) for end in (b"\n", b"\r"))
            remedy = "Retype its accented letters, and save the file as UTF-8."
            raise InputError(Problem(message, remedy, file=file, line=line)) from None
        if guess is None:
            raise InputError(Problem("this is not a text file.", "Save it as UTF-8 text.", file=file)) from None
        text = data.decode(guess)
        warnings = (f"{file}: not UTF-8, so it was read as {guess}. If names look wrong, save it as UTF-8.",)
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), warnings


def _partly_utf8(data: bytes, *, western: bool) -> bool:
    """Whether rows in UTF-8 were joined with others. A Western code page would show them with a telltale Ã."""
    runs = set(re.findall(rb"[\x80-\xff]+", data[:_SAMPLE_BYTES]))
    valid = sum(run.decode(errors="ignore").encode() == run for run in runs)
    return 2 * valid > len(runs) or (western and re.search(rb"\xc3(?<![\x80-\xff].)[\x80-\xbf]", data) is not None)


def _code_page(data: bytes) -> str | None:
    """The likeliest legacy encoding: Western, unless whole words are outside ASCII."""
    foreign = [word for word in re.split(rb'[\s,;"]+', data[:_SAMPLE_BYTES]) if not word.isascii()]
    high = sum(byte > 127 for word in foreign for byte in word)
    candidates = list(_WESTERN)
    if high > max(0.5 * sum(map(len, foreign)), 2 * len(foreign)):  # a lone é is no evidence
        from charset_normalizer import from_bytes

        pages = ["cp1252", "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
        if best := from_bytes(b" ".join(foreign), cp_isolation=pages).best():
            candidates.insert(0, best.encoding)
    for candidate in candidates:
        try:
            data.decode(candidate)
        except UnicodeDecodeError:
            continue
        return candidate
    return None


def read_text(path: FilePath) -> tuple[str, tuple[str, ...]]:
    """The text of a file in any common encoding, and the warnings of `decode`."""
    return decode(read_bytes(path), str(path))


def numbered_lines(text: str, file: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, each with its number. Raises `LimitError` for too many, or too long a one."""
    if text.count("\n") > MOST_LINES:
        raise LimitError(f"{file}: the file has more lines than the limit of {MOST_LINES:,}.")
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MOST_LINE_LENGTH:
            raise LimitError(f"{file}:{number}: the line has more characters than the limit of {MOST_LINE_LENGTH:,}.")
        if line.strip():
            yield number, line


def number_in(word: str) -> float | None:
    """The finite number that a word spells with a decimal point, or None.

    >>> number_in("1.5E-03"), number_in("1,5"), number_in("nan"), number_in("1e999")
    (0.0015, None, None, None)
    """
    return float(word) if _NUMBER.fullmatch(word) and math.isfinite(float(word)) else None


def path_within(root: Path, folder: Path, name: str) -> Path | None:
    """The file that `name` means from `folder`, or None if that is outside the tree of `root`."""
    path = folder / name.replace("\\", "/")
    try:
        return path if path.resolve().is_relative_to(root.resolve()) else None
    except (OSError, ValueError, RuntimeError):
        return None


def check_free(path: FilePath, *, force: bool) -> None:
    """Refuse to replace a file without `force`. A command calls this early, before any long work."""
    if not force and os.path.exists(path):
        raise InputError(Problem("the file exists.", "Choose another name, or use --force.", file=str(path)))


def inert(cell: str) -> str:
    """Text for a CSV file, with a leading apostrophe if a spreadsheet would run it as a formula."""
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@")) or cell.startswith(tuple("\t\r")) else cell


def write_file(path: FilePath, content: str | bytes | Iterator[bytes], *, force: bool = False) -> None:
    """Write a file whole or not at all. An existing one is replaced only with `force`."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".gdm-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise InputError(Problem("this is not an ordinary file.", "Name a file to write.", file=str(path)))
        check_free(path, force=force)
        try:
            with open(draft, "xb") as file:
                content = content.encode() if isinstance(content, str) else content
                file.writelines([content] if isinstance(content, bytes) else content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        problem = Problem(f"cannot be written: {error.strerror}.", "Check the folder.", file=str(path))
        raise InputError(problem) from None
