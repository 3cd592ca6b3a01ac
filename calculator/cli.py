"""The `worksnoise` command. Only the commands that serve or store load Django."""

import argparse
import io
import json
import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from calculator import __version__, cli_measure, progress
from calculator.assessment import InvalidDocumentError, Result, assess
from calculator.assessment.document.size_limits import MAX_DISTANCE_M
from calculator.assessment.methods import METHODS
from calculator.cli_files import read_file, write_table
from calculator.config import commands as server_commands
from calculator.exchange.exporting.csv_file import write_csv
from calculator.exchange.exporting.formats import EXPORTS
from calculator.exchange.exporting.programme_tables import programme_data, programme_table
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.exporting.terminal_text import write_text
from calculator.exchange.importing import understand
from calculator.exchange.importing.neighbours.documents import with_neighbours
from calculator.exchange.importing.neighbours.layers import MAX_PLACES_BYTES
from calculator.exchange.importing.plant_list.headings import ROLES
from calculator.exchange.inputs.parsing import UnreadableError, read_number
from equipment_library.catalogue import packaged_catalogue

_MOST_CAUSES = 20
_MOST_FOUND = 20


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # Windows would otherwise write a legacy code page to a pipe, and fail on a macron.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = _parser().parse_args(argv)
    try:
        with progress.reported_to(_show_step):
            arguments.run(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"worksnoise: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr)
        return 1
    except (InvalidDocumentError, UnreadableError) as error:
        print(f"worksnoise: {error}", file=sys.stderr)
        return 1
    return 0


def _show_step(step: progress.Step) -> None:
    """On one line of a terminal, which is left blank when the loop ends. A pipe or a log is told nothing."""
    if not sys.stderr.isatty():
        return
    words = ""
    if step.total:
        words = f"{step.doing}: {step.done / step.total:.0%}"
    elif step != progress.WORKING:
        words = f"{step.doing}: {step.done:,}"
    print(words.ljust(60), end="\r", file=sys.stderr, flush=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="worksnoise", description="Construction noise predictions that anyone can check."
    )
    parser.add_argument("--version", action="version", version=f"WorksNoise {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    server_commands.add_to(commands)

    reading = _reading_options()

    calc = commands.add_parser("calc", parents=[reading], help="calculate a file, with no server or database")
    calc.add_argument("--format", choices=("table", "csv", "json"), default="table")
    calc.set_defaults(run=_calc)

    export = commands.add_parser("export", parents=[reading], help="calculate a file and write the result to another")
    export.add_argument("--out", required=True, type=_export_path, help=f"ending in {_endings()}")
    export.set_defaults(run=_export)

    programme = commands.add_parser("programme", help="sum several jobs at each neighbour, night by night")
    programme.add_argument("files", metavar="FILE", nargs="+", help="a document, or an export, for each job")
    programme.add_argument("--format", choices=("table", "csv", "json"), default="table")
    programme.set_defaults(run=_programme)

    cli_measure.add_to(commands.add_parser)

    find = commands.add_parser("find", help="search the equipment library")
    find.add_argument("words", metavar="WORDS", nargs="+", help="a machine's name and size, or a reference")
    find.add_argument("--format", choices=("table", "json"), default="table")
    find.set_defaults(run=_find)

    return parser


def _reading_options() -> argparse.ArgumentParser:
    """The options of every command that reads a document or a plant list."""
    reading = argparse.ArgumentParser(add_help=False)
    reading.add_argument(
        "file", metavar="FILE", help="a document or a plant list (JSON, CSV, TSV, XLSX), or - for standard input"
    )
    reading.add_argument("--method", choices=METHODS, help="use this method in place of the file's")
    reading.add_argument("--distance", type=_metres, metavar="METRES", help="the distance of each row that gives none")
    reading.add_argument("--neighbours", metavar="FILE", help="place the addresses or building outlines in this file")
    lists = reading.add_argument_group("settling what a plant list leaves in doubt")
    lists.add_argument(
        "--column", type=_column, action="append", default=[], metavar="B=lwa", help="what a column holds"
    )
    lists.add_argument(
        "--row",
        type=_row,
        action="append",
        default=[],
        metavar="7=C.2.14",
        help="a row's entry, or item, activity or skip",
    )
    lists.add_argument("--times", choices=("fraction", "percent"), help="how on-times with no %% sign are written")
    lists.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    lists.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    lists.add_argument("--merge", action="store_const", const="yes", help="take all groups of rows to run together")
    return reading


def _endings() -> str:
    return ", ".join(f".{ending}" for ending in EXPORTS)


def _ending_of(path: Path) -> str:
    return path.suffix.removeprefix(".").lower()


def _export_path(text: str) -> Path:
    if _ending_of(Path(text)) not in EXPORTS:
        raise argparse.ArgumentTypeError(f"the name must end in one of {_endings()}")
    return Path(text)


def _metres(text: str) -> str:
    try:
        if 0 < read_number(text, "m") <= MAX_DISTANCE_M:
            return text
    except UnreadableError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    raise argparse.ArgumentTypeError(f"give a distance over 0 and up to {MAX_DISTANCE_M:,} m")


def _column(text: str) -> tuple[str, str]:
    letter, _, role = text.partition("=")
    if not letter.isalpha() or role not in ROLES:
        raise argparse.ArgumentTypeError(f"give a column's letter, then =, then one of {', '.join(ROLES)}")
    return f"column.{letter.upper()}", role


def _row(text: str) -> tuple[str, str]:
    number, _, meaning = text.partition("=")
    if not number.isdecimal() or not meaning:
        raise argparse.ArgumentTypeError(
            "give a row's number, then =, then item, activity, skip or a library reference"
        )
    return f"row.{number}", meaning


def _choices(arguments: argparse.Namespace) -> dict[str, str]:
    """The options that say how to read the file, under the names that the import page gives them."""
    choices = {}
    for name in ("method", "distance", "sheet", "times", "decimal", "merge"):
        value = getattr(arguments, name)
        if value:
            choices[name] = value
    choices.update(arguments.column)
    choices.update(arguments.row)
    return choices


def _assessed(arguments: argparse.Namespace) -> tuple[Result, list[str]]:
    """The result, and the notes on how the file was read."""
    found = understand(read_file(arguments.file), _choices(arguments), packaged_catalogue())
    if found.document is None or found.gaps:
        causes = [question.on_command_line for question in found.questions]
        causes += found.faults
        causes += found.gaps
        lines = causes[:_MOST_CAUSES]
        if len(causes) > _MOST_CAUSES:
            lines.append(f"... and {len(causes) - _MOST_CAUSES} more.")
        if found.lacks_distances:
            lines.append("--distance METRES gives a distance to each row that has none.")
        if found.unused_columns:
            lines.append(found.unused_columns)
        raise UnreadableError("\n".join(lines))
    notes = [*found.matches, *found.notices]
    document = found.document
    if arguments.neighbours:
        content = read_file(arguments.neighbours, MAX_PLACES_BYTES)
        document, file_notes = with_neighbours(document, arguments.neighbours, content, packaged_catalogue())
        notes += file_notes
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    return assess(document), notes


def _calc(arguments: argparse.Namespace) -> None:
    result, notes = _assessed(arguments)
    if arguments.format == "csv":
        write_csv(result, sys.stdout.buffer)
    elif arguments.format == "json":
        data = result_data(result)
        if notes:
            data["import_notes"] = notes
        print(json.dumps(data, ensure_ascii=False, indent=1, allow_nan=False))
    else:
        sys.stdout.write(write_text(result))
    sys.stdout.flush()


def _export(arguments: argparse.Namespace) -> None:
    for name in (arguments.file, arguments.neighbours or "-"):
        if arguments.out.exists() and name != "-" and arguments.out.samefile(name):
            raise UnreadableError(
                f"{arguments.out} is the file being read. Give --out another name, so that it is not lost."
            )
    export = EXPORTS[_ending_of(arguments.out)]
    result, _ = _assessed(arguments)
    # A file that is already there is not touched until the export is whole.
    with export.temporary_file(result) as whole, arguments.out.open("wb") as out:
        shutil.copyfileobj(whole, out)


def _job(file_name: str) -> Result:
    try:
        found = understand(read_file(file_name), {}, packaged_catalogue())
        if found.document is None or found.gaps:
            causes = [*found.faults, *found.gaps, "Check it with worksnoise calc."]
            raise UnreadableError(causes[0])
        return assess(found.document)
    except (InvalidDocumentError, UnreadableError) as error:
        raise UnreadableError(f"{file_name}: {error}") from None


def _programme(arguments: argparse.Namespace) -> None:
    if len({os.path.realpath(name) for name in arguments.files}) < len(arguments.files):
        raise UnreadableError("A file is named twice. If two crews do the same work, give each its own file.")
    data = programme_data({name: _job(name) for name in arguments.files})
    for left_out in data["left_out"]:
        print(f"Left out: {left_out['job']}: {left_out['why']}", file=sys.stderr)
    for note in data["notes"]:
        print(f"Note: {note}", file=sys.stderr)
    write_table(arguments.format, data, programme_table(data))


def _find(arguments: argparse.Namespace) -> None:
    found = packaged_catalogue().look_up(" ".join(arguments.words))
    if arguments.format == "json":
        print(json.dumps(found.data(_MOST_FOUND), ensure_ascii=False, indent=1))
    elif found.entries:
        print(found.table(_MOST_FOUND))
    else:
        raise UnreadableError(found.note or "The library has no such entry.")
    sys.stdout.flush()
