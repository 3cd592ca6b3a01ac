"""What the operator sets through environment variables, and the secret that is made if they set none."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from email.utils import getaddresses
from pathlib import Path
from urllib.parse import SplitResult, unquote, urlsplit

import platformdirs
from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    return os.environ.get(f"WORKSNOISE_{name}", "").strip() or default


def flag(name: str) -> bool:
    value = text(name, "0").lower()
    if value not in ("1", "true", "yes", "0", "false", "no"):
        raise ImproperlyConfigured(f"WORKSNOISE_{name} must be 1 or 0, not {value!r}.")
    return value in ("1", "true", "yes")


def count(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal():
        raise ImproperlyConfigured(f"WORKSNOISE_{name} must be a whole number, not {value!r}.")
    return int(value)


def _smtp_url() -> SplitResult:
    """The message never repeats the URL, which holds a password."""
    with suppress(ValueError):
        url = urlsplit(text("SMTP_URL"))
        if url.port != 0 and "@" not in url.path + url.query + url.fragment:
            return url
    raise ImproperlyConfigured(
        "WORKSNOISE_SMTP_URL cannot be read. Its port must be a number. In its password, write / as %2F, # as %23, "
        "? as %3F, [ as %5B and ] as %5D."
    )


def _sender() -> str:
    addresses = getaddresses([text("MAIL_FROM")])
    if len(addresses) != 1 or "@" not in addresses[0][1]:
        raise ImproperlyConfigured(
            'WORKSNOISE_MAIL_FROM must be one address. Put quotes round a name with a comma: "Roads, North" '
            "<noise@example.com>."
        )
    return text("MAIL_FROM")


def mail_settings() -> dict[str, object]:
    if not text("SMTP_URL"):
        return {"EMAIL_BACKEND": "django.core.mail.backends.dummy.EmailBackend"}
    url = _smtp_url()
    ports = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
    if url.scheme not in ports or not url.hostname or not text("MAIL_FROM"):
        raise ImproperlyConfigured(
            "WORKSNOISE_SMTP_URL must look like smtp+tls://user:password@host:587, and WORKSNOISE_MAIL_FROM must be "
            "set with it."
        )
    return {
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": url.port or ports[url.scheme],
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+tls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_TIMEOUT": 10,
        "DEFAULT_FROM_EMAIL": _sender(),
    }


def tile_sources(url: str, attribution: str) -> list[str]:
    """What the content security policy must allow for the map."""
    if not url:
        return []
    found = re.match(r"https?://(?:\{s\}\.)?[\w.:-]+(?=/)", url)
    has_placeholders = "{z}" in url and "{x}" in url and "{y}" in url
    if not (found and attribution and has_placeholders):
        raise ImproperlyConfigured(
            "WORKSNOISE_TILE_URL must look like https://host/{z}/{x}/{y}.png, and WORKSNOISE_TILE_ATTRIBUTION must be "
            "set with it."
        )
    # Leaflet cancels a tile by giving it an empty image as a data address.
    return [found[0].replace("{s}", "*"), "data:"]


def data_dir() -> Path:
    folder = Path(text("DATA_DIR") or platformdirs.user_data_dir("worksnoise", appauthor=False)).expanduser()
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    return folder.resolve()


def secret_key() -> str:
    given = text("SECRET_KEY")
    if given:
        return given
    path = data_dir() / "secret_key"
    if not path.exists():
        # Written whole and then linked, so that two processes starting together read the same key.
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder) / "key"
            draft.touch(mode=0o600)
            draft.write_text(secrets.token_urlsafe(50))
            try:
                os.link(draft, path)
            except OSError:
                with suppress(FileExistsError), path.open("x") as file:
                    file.write(draft.read_text())
    return path.read_text().strip()
