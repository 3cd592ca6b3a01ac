"""Names for files and folders that Windows, macOS and Linux can all unpack, whatever users typed."""

import re
import unicodedata

# Short enough that a whole path stays well inside Windows' 260 characters, and a name inside Linux's 255 bytes.
_LONGEST = 50
_FORBIDDEN = '<>:"/\\|?*'
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.IGNORECASE)
_ENDING = re.compile(r"\.[A-Za-z0-9]{1,8}$")


def folder_name(text: str) -> str:
    letters = []
    for letter in unicodedata.normalize("NFC", text):
        # Category C has the control characters, and those that turn text round to disguise an ending.
        is_allowed = letter not in _FORBIDDEN and not unicodedata.category(letter).startswith("C")
        letters.append(letter if is_allowed else " ")
    name = " ".join("".join(letters).split())[:_LONGEST].strip(". ") or "Unnamed"
    return f"_{name}" if _DEVICE.fullmatch(name) else name


def file_name(text: str) -> str:
    """It keeps its ending, however long the rest is."""
    stem, ending = _split(text.strip())
    return folder_name(stem) + ending


def _split(name: str) -> tuple[str, str]:
    found = _ENDING.search(name)
    return (name[: found.start()], found[0]) if found else (name, "")


class Paths:
    """Gives no path twice, even to a file system that ignores capitals."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def unused(self, wanted: str) -> str:
        stem, ending = _split(wanted)
        path = wanted
        count = 1
        while path.upper().casefold() in self._taken:
            count += 1
            path = f"{stem} ({count}){ending}"
        self._taken.add(path.upper().casefold())
        return path
