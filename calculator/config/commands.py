"""The commands that serve or store. Each loads Django only when it runs, so that the others start quickly."""

import argparse
import json
from pathlib import Path
from typing import Any

from calculator.assessment.formatting import counted

# A browser forgets its sheets after this long without a visit.
_ABANDONED_DAYS = 400


def add_to(commands: Any) -> None:
    serve = commands.add_parser("serve", help="set up the database and serve the calculator")
    serve.add_argument("--host", default="127.0.0.1")
    serve.add_argument("--port", type=_port, default=8000)
    serve.set_defaults(run=_serve)

    demo = commands.add_parser("demo", help="add a sample project, with an account for each role")
    demo.add_argument("--json", action="store_true", help="print the accounts as JSON")
    demo.set_defaults(run=_demo)

    backup = commands.add_parser("backup", help="write everything in the database to one file")
    backup.add_argument("file", metavar="FILE", type=Path)
    backup.set_defaults(run=_backup)

    restore = commands.add_parser("restore", help="fill the database from a backup")
    restore.add_argument("file", metavar="FILE", type=Path)
    restore.add_argument("--overwrite", action="store_true", help="replace whatever work the database holds")
    restore.set_defaults(run=_restore)

    clear = commands.add_parser("clear-sheets", help="delete abandoned sheets, but no shared copy and no project's")
    clear.add_argument("--days", type=_days, default=_ABANDONED_DAYS, help="how long unchanged (default: %(default)s)")
    clear.add_argument("--dry-run", action="store_true", help="count them, and delete nothing")
    clear.set_defaults(run=_clear)

    manage = commands.add_parser("manage", help="run a Django command, such as createsuperuser")
    manage.add_argument("command", nargs=argparse.REMAINDER)
    manage.set_defaults(run=_manage)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("give a port from 0 to 65535")
    return int(text)


def _days(text: str) -> int:
    if not text.isdecimal() or len(text) > 5 or int(text) == 0:
        raise argparse.ArgumentTypeError("give a whole number of days, from 1 to 99999")
    return int(text)


def _serve(arguments: argparse.Namespace) -> None:
    from calculator.config.serve import serve

    serve(arguments.host, arguments.port)


def _demo(arguments: argparse.Namespace) -> None:
    from calculator.config.serve import set_up

    set_up()
    from calculator.projects.demo import make_demo

    accounts = make_demo()
    if arguments.json:
        print(json.dumps({"accounts": accounts}))
        return
    print("Added a sample project. Run `worksnoise serve`, and sign in as any of these:")
    for account in accounts:
        print(f"  {account['role']:<11} {account['email']:<30} {account['password']}")


def _backup(arguments: argparse.Namespace) -> None:
    from calculator.config.backup import back_up
    from calculator.config.serve import database

    with database():
        print(f"Wrote {back_up(arguments.file):,} rows to {arguments.file}.")


def _restore(arguments: argparse.Namespace) -> None:
    from calculator.config.backup import restore
    from calculator.config.serve import database, set_up

    with database():
        rows = restore(arguments.file, overwrite=arguments.overwrite)
    set_up()
    print(f"Restored {rows:,} rows from {arguments.file}.")


def _clear(arguments: argparse.Namespace) -> None:
    from calculator.config.serve import set_up

    set_up()
    from calculator.projects.housekeeping import clear_abandoned

    cleared = clear_abandoned(arguments.days, dry_run=arguments.dry_run)
    what = f"{counted(cleared.sheets, 'sheet')} and {counted(cleared.pictures, 'image')}"
    print(f"Would delete {what}." if arguments.dry_run else f"Deleted {what}.")


def _manage(arguments: argparse.Namespace) -> None:
    from calculator.config.serve import manage

    manage(arguments.command)
