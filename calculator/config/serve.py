"""Starting Django: to serve, or to run one of its commands."""

import os
import socket
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import django
import ifaddr
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError, connection
from waitress.server import create_server

from calculator.config.backup import back_up_before_upgrade

_SETTINGS = "calculator.config.settings"
_SET_UP_LOCK = 6803
_PASSWORD_ADVICE = (
    "\nPostgreSQL takes POSTGRES_PASSWORD only at its first start. If you have changed that since, change it in the "
    "database too: docker compose exec db psql --username worksnoise --command '\\password'"
)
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
        advice = _PASSWORD_ADVICE if "password authentication failed" in str(error) else ""
        raise SystemExit(f"worksnoise: the database cannot be used: {error}{advice}") from None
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
    settings.ALLOWED_HOSTS += own_names() if everywhere else [_as_in_url(host)]
    # The workers read their settings afresh.
    os.environ["WORKSNOISE_HOSTS"] = ",".join(settings.ALLOWED_HOSTS)
    try:
        sockets = _listening(host, port)
    except (OSError, ValueError) as error:
        raise SystemExit(f"worksnoise: cannot listen on {host}:{port} ({error}). Try another --port.") from None
    # Django itself decides whether to believe a proxy's headers.
    server = create_server(application, sockets=sockets, threads=THREADS, clear_untrusted_proxy_headers=False)
    shown = "127.0.0.1" if host == "0.0.0.0" else _as_in_url("::1" if host == "::" else host)
    print(f"WorksNoise is at http://{shown}:{sockets[0].getsockname()[1]}/ (Ctrl+C stops it)", flush=True)
    server.run()


def _listening(host: str, port: int) -> list[socket.socket]:
    """Waitress's own sockets ask to reuse their address, which on Windows lets two servers share one port."""
    sockets = []
    for family, _, _, _, address in dict.fromkeys(socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)):
        sockets.append(socket.create_server(address, family=family))
    return sockets


def _as_in_url(host: str) -> str:
    return f"[{host.strip('[]')}]" if ":" in host else host


def own_names() -> list[str]:
    """What others may call this machine. Its own name often leads to 127.0.1.1, so its adapters are asked too."""
    name = socket.gethostname()
    names = [name, f"{name.partition('.')[0]}.local"]
    with suppress(OSError):
        full_name, aliases, addresses = socket.gethostbyname_ex(name)
        names += [full_name, *aliases, *addresses]
    for adapter in ifaddr.get_adapters():
        for address in adapter.ips:
            names.append(address.ip if isinstance(address.ip, str) else _as_in_url(address.ip[0]))
    return names
