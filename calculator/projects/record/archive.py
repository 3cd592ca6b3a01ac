"""The zip as it is written, a file at a time, with what its index will say of each."""

import hashlib
import json
import logging
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import NamedTuple

from django.utils import timezone

from calculator.exchange.exporting.plain_tables import table_csv
from calculator.exchange.report.model import media_type_of
from calculator.exchange.tables.cells import Row, Table
from calculator.projects.frozen import Frozen
from calculator.projects.record.names import Paths
from calculator.worksheet.models import Picture

logger = logging.getLogger(__name__)
_COMPRESSED = (".jpg", ".jpeg", ".png", ".xlsx", ".docx", ".zip")


class Entry(NamedTuple):
    path: str
    what: str
    sha256: str
    fingerprint: str = ""
    """For a frozen text, the one that was stored with it."""


class Missing(NamedTuple):
    path: str
    why: str


class Archive:
    def __init__(self, file: zipfile.ZipFile) -> None:
        self.entries: list[Entry] = []
        self.missing: list[Missing] = []
        self._file = file
        self._paths = Paths()
        self._pictures: set[tuple[str, str]] = set()

    @contextmanager
    def attempt(self, path: str) -> Iterator[None]:
        """A fault in making this one part is named in the index, and the rest go on."""
        try:
            yield
        except WriteError:
            raise
        except Exception:
            logger.exception("%r was left out of a project's record.", path)
            self.missing.append(Missing(path, "It could not be made. The server’s log has the cause."))

    def add(self, path: str, what: str, content: bytes, fingerprint: str = "") -> str:
        """Returns the path that it was given, which has a number if that one was taken."""
        path = self._paths.unused(path)
        info = zipfile.ZipInfo(path, timezone.localtime().timetuple()[:6])
        info.external_attr = 0o100644 << 16
        method = zipfile.ZIP_STORED if path.lower().endswith(_COMPRESSED) else zipfile.ZIP_DEFLATED
        try:
            self._file.writestr(info, content, method, compresslevel=1)
        except OSError as error:
            raise WriteError(*error.args) from error
        self.entries.append(Entry(path, what, hashlib.sha256(content).hexdigest(), fingerprint))
        return path

    def made(self, path: str, what: str, make: Callable[[], bytes]) -> None:
        with self.attempt(path):
            self.add(path, what, make())

    def data(self, path: str, what: str, data: object) -> None:
        self.add(path, what, json.dumps(data, ensure_ascii=False, indent=1, default=str).encode())

    def table(self, path: str, what: str, rows: Callable[[], list[Row]]) -> None:
        """As CSV, which cuts no long text short. With no rows, there is no file."""
        with self.attempt(path):
            found = rows()
            if found:
                self.add(path, what, table_csv([Table(path, found)]))

    def frozen(self, folder: str, record: Frozen) -> None:
        what = "The frozen text, exactly as it is stored."
        self.add(f"{folder}/Frozen text.json", what, record.text.encode(), record.fingerprint)

    def picture(self, folder: str, key: str, what: str) -> None:
        """Once in each folder, under the key by which a frozen text or a draft refers to it."""
        if (folder, key) in self._pictures:
            return
        self._pictures.add((folder, key))
        path = f"{folder}/Pictures/{key}"
        picture = Picture.objects.filter(key=key).first()
        if picture is None:
            self.missing.append(Missing(path, "This picture is not on this server."))
            return
        content = bytes(picture.content)
        self.add(path + (".png" if media_type_of(content) == "image/png" else ".jpg"), what, content)


class WriteError(OSError):
    """The zip itself could not be written, as when the disk is full."""


def when(moment: date | None) -> str:
    """Year first, so that a column sorts. A time is on the site's clock."""
    if isinstance(moment, datetime):
        return f"{timezone.localtime(moment):%Y-%m-%d %H:%M:%S}"
    return moment.isoformat() if moment else ""


def yes_or_no(value: bool) -> str:
    return "Yes" if value else "No"
