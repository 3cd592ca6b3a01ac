"""Starting Django: to serve, or to run one of its commands."""

import os
import socket
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError, connection
from waitress.server import create_server

from calculator.config.backup import back_up_before_upgrade

_SETTINGS = "calculator.config.settings"
_SET_UP_LOCK = 6803
# Up to eight wait for large jobs, which leaves four for everything else.
THREADS = 12


def manage(arguments: Sequence[str]) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = _SETTINGS
    execute_from_command_line(["worksnoise manage", *arguments])


@contextmanager
def database() -> Iterator[None]:
    """Django, for a job that must have the database's tables to itself: no other such job runs meanwhile."""
    os.environ["DJANGO_SETTINGS_MODULE"] = _SETTINGS
    try:
        django.setup()
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [_SET_UP_LOCK])
        yield
    except ImproperlyConfigured as error:
        raise SystemExit(f"worksnoise: {error}") from None
    except OperationalError as error:
        raise SystemExit(f"worksnoise: the database cannot be used: {error}") from None
    # Closing also gives up the lock.
    connection.close()


def set_up() -> None:
    """Bring the database up to this release and load the library. Safe to repeat, and to run twice at once."""
    with database():
        if connection.vendor == "sqlite":
            back_up_before_upgrade()
        call_command("migrate", verbosity=0)
        call_command("load_library", verbosity=0)


def serve(host: str, port: int) -> None:
    set_up()
    from calculator.config.wsgi import application

    everywhere = host in ("0.0.0.0", "::")
    settings.ALLOWED_HOSTS += _own_names() if everywhere else [host]
    # The workers read their settings afresh.
    os.environ["WORKSNOISE_HOSTS"] = ",".join(settings.ALLOWED_HOSTS)
    try:
        # Django itself decides whether to believe a proxy's headers.
        server = create_server(application, host=host, port=port, threads=THREADS, clear_untrusted_proxy_headers=False)
    except (OSError, ValueError) as error:
        raise SystemExit(f"worksnoise: cannot listen on {host}:{port} ({error}). Try another --port.") from None
    shown = "127.0.0.1" if everywhere else host
    print(f"WorksNoise is at http://{shown}:{getattr(server, 'effective_port', port)}/ (Ctrl+C stops it)", flush=True)
    server.run()


def _own_names() -> list[str]:
    try:
        name, aliases, addresses = socket.gethostbyname_ex(socket.gethostname())
    except OSError:
        return []
    return [name, *aliases, *addresses]
