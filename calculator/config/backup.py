"""Everything in the database, in one file that SQLite and PostgreSQL can both take back.

The file is a zip: `manifest.json`, and a file of JSON lines for each table. Tables are read and written as the
manifest's migrations define them, so a later release restores an earlier backup and then migrates it.
"""

import base64
import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField
from django.utils import timezone

from calculator import __version__
from calculator.storable import for_postgresql

FORMAT = 1
_MANIFEST = "manifest.json"
_ROWS_AT_ONCE = 50
_BYTES_AT_ONCE = 1 << 20
# A frozen revision or plan, and a sheet.
_LONG_FIELDS = ("text", "draft")
Migrations = list[tuple[str, str]]


class BackupError(SystemExit):
    """Ends the command with what stands in its way. Nothing has been changed."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"worksnoise: {cause}")


def _tables(migrations: Migrations) -> dict[str, Any]:
    """The model of each table, as it stood after these migrations."""
    loader = MigrationLoader(connection)
    for app, name in migrations:
        if (app, name) not in loader.graph.nodes:
            raise BackupError(
                f"This data is from a later WorksNoise (it has {app}.{name}). Use that release, or a newer one."
            )
    tables = {}
    for model in loader.project_state(migrations).apps.get_models(include_auto_created=True):
        if not model._meta.proxy:
            tables[model._meta.db_table] = model
    return tables


def _rows_at_once(model: Any) -> int:
    """A file can be 50 MB, and a revision nearly as long, so a table of either is fetched a row at a time."""
    for field in model._meta.concrete_fields:
        if isinstance(field, BinaryField) or field.name in _LONG_FIELDS:
            return 1
    return _ROWS_AT_ONCE


def _as_text(value: object) -> str:
    """A value that JSON has no type for."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


@contextmanager
def _snapshot() -> Iterator[None]:
    """One moment of the database, which does not hold up those who are saving."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def back_up(path: Path) -> int:
    """Returns the number of rows. The database is not migrated first, so this is safe before an upgrade."""
    migrations = sorted(MigrationLoader(connection).applied_migrations)
    if not migrations:
        raise BackupError("There is no WorksNoise database here. Check DATABASE_URL and WORKSNOISE_DATA_DIR.")
    if not path.parent.is_dir() or path.is_dir():
        raise BackupError(f"{path} cannot be written. Name a file in a folder that exists.")
    if path.exists() and path.stat().st_size:
        with _opened(path, f"{path} exists and is not a backup, so it is left alone. Choose another name."):
            pass
    tables = _tables(migrations)
    counts = {}
    # Written beside its place and then moved, so that a failure leaves the last backup whole.
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / "backup"
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive, _snapshot():
            for name, model in tables.items():
                with archive.open(f"{name}.jsonl", "w", force_zip64=True) as file:
                    counts[name] = _write_rows(model, file)
            manifest = {
                "format": FORMAT,
                "software": f"WorksNoise {__version__}",
                "made_at": timezone.now().isoformat(),
                "migrations": migrations,
                "rows": counts,
            }
            archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
        draft.replace(path)
    return sum(counts.values())


def back_up_before_upgrade() -> None:
    """Beside the SQLite file, if it is in use and has migrations to come."""
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations or not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    path = Path(connection.settings_dict["NAME"]).with_name(f"before-upgrade-{timezone.localtime():%Y%m%d-%H%M%S}.zip")
    try:
        back_up(path)
    except OSError as error:
        raise BackupError(f"The database was not upgraded, because {path} cannot be written: {error}") from None


def _write_rows(model: Any, file: IO[bytes]) -> int:
    count = 0
    for row in model._base_manager.order_by("pk").values().iterator(_rows_at_once(model)):
        file.write(json.dumps(row, default=_as_text).encode() + b"\n")
        count += 1
    return count


@contextmanager
def _opened(path: Path, refusal: str) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format"] > FORMAT:
                raise BackupError(f"{path} was made by {manifest['software']}. Use that release, or a newer one.")
            yield archive, manifest
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, ValidationError):
        raise BackupError(refusal) from None


def _holds_work() -> bool:
    """Whether there is more than a new installation has."""
    present = connection.introspection.table_names()
    if "equipment_library_equipment" in present:
        equipment = apps.get_model("equipment_library.Equipment")
        if equipment.objects.filter(source="local").exists():
            return True
    for label in ("auth.User", "worksheet.Sheet", "projects.Project"):
        model = apps.get_model(label)
        if model._meta.db_table in present and model.objects.exists():
            return True
    return False


def restore(path: Path, *, overwrite: bool = False) -> int:
    """Replace the database with a backup, whole or not at all. Returns the number of rows."""
    refusal = f"{path} is not a WorksNoise backup, or it is damaged. Nothing has been changed."
    with _opened(path, refusal) as (archive, manifest):
        migrations = [(app, name) for app, name in manifest["migrations"]]
        tables = _tables(migrations)
        if _holds_work() and not overwrite:
            raise BackupError(
                "This database already holds work. To replace all of it with the backup, add --overwrite."
            )
        try:
            # SQLite changes tables inside a transaction only if its checks were turned off beforehand.
            with connection.constraint_checks_disabled(), transaction.atomic():
                _drop_tables()
                _migrate(migrations)
                for name, model in tables.items():
                    with archive.open(f"{name}.jsonl") as file:
                        if _read_rows(model, file) != manifest["rows"][name]:
                            raise ValueError(f"{name} has not as many rows as the manifest says.")
                connection.check_constraints()
                _run(connection.ops.sequence_reset_sql(no_style(), list(tables.values())))
                if connection.vendor == "postgresql":
                    # It will not alter a table while checks on an earlier migration's rows are waiting.
                    _run(["SET CONSTRAINTS ALL IMMEDIATE"])
                _migrate([])
        except DatabaseError as error:
            raise BackupError(f"The database refused the backup, and nothing has been changed: {error}") from None
        return int(sum(manifest["rows"].values()))


def _run(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def _drop_tables() -> None:
    """Only our own, in case the database is shared."""
    ours = {*connection.introspection.django_table_names(), "django_migrations", settings.CACHES["default"]["LOCATION"]}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    statements = []
    for name in ours:
        statements.append(f"DROP TABLE IF EXISTS {connection.ops.quote_name(str(name))}{cascade}")
    _run(statements)


def _migrate(targets: Migrations) -> None:
    """Apply these migrations, or all of them if none is named."""
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    newest = []
    for migration in targets:
        followers = graph.node_map[migration].children
        if not any(follower.key in targets for follower in followers):
            newest.append(migration)
    executor.migrate(newest or graph.leaf_nodes())


def _read_rows(model: Any, file: IO[bytes]) -> int:
    fields = {}
    for field in model._meta.concrete_fields:
        # Otherwise every row would be stamped with the time of the restore.
        field.auto_now = False
        field.auto_now_add = False
        fields[field.attname] = field

    count = 0
    while lines := file.readlines(_BYTES_AT_ONCE):
        rows = []
        for line in lines:
            values = {}
            for name, value in json.loads(line).items():
                values[name] = fields[name].to_python(value)
            if connection.vendor == "postgresql":
                values = for_postgresql(values)
            rows.append(model(**values))
        model._base_manager.bulk_create(rows)
        count += len(rows)
    return count
