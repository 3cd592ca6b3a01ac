"""The `worksnoise measure` command."""

import argparse
import sys
from collections.abc import Callable
from typing import Any, get_args

from calculator.assessment import formatting, parse_document
from calculator.assessment.document.model import Duration, Use
from calculator.assessment.document.size_limits import MAX_LOG_BYTES
from calculator.assessment.measurements.corrections import Conditions
from calculator.assessment.measurements.judging import Limits
from calculator.assessment.measurements.logs import summary
from calculator.assessment.measurements.vibration import Kind, Where, judged_vibration
from calculator.cli_files import read_file, write_table
from calculator.exchange.exporting import measured
from calculator.exchange.importing.meters import Recognised, read_log
from calculator.exchange.inputs.parsing import UnreadableError, read_number


def add_to(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    measure = add_parser("measure", help="judge a meter's log by NZS 6803, with no server")
    measure.add_argument("log", metavar="LOG", help="the meter's file, or - for standard input")
    measure.add_argument("--residual", type=_level, metavar="DB", help="the level with the work stopped")
    measure.add_argument("--free-field", action="store_true", help="the meter stood in the open, so add 3 dB")
    measure.add_argument("--format", choices=("table", "csv", "json"), default="table")
    measure.add_argument("--use", choices=get_args(Use), default="residential")
    measure.add_argument("--duration", choices=get_args(Duration), default="typical", help="of the whole works")
    measure.add_argument("--region", help="whose anniversary day is a holiday")
    measure.add_argument("--where", choices=get_args(Where), default="foundation", help="a vibration sensor was")
    measure.add_argument("--vibration", choices=get_args(Kind), default="continuous")
    measure.add_argument(
        "--answer", action="append", default=[], metavar="dates=day-first", help="settle what the file leaves in doubt"
    )
    measure.set_defaults(run=_measure)


def _level(text: str) -> float:
    try:
        level_db = read_number(text, "dB")
    except UnreadableError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if not 0 < level_db <= 150:
        raise argparse.ArgumentTypeError("give a level over 0 and up to 150 dB")
    return level_db


def _recognised(arguments: argparse.Namespace) -> Recognised:
    choices = {answer.partition("=")[0]: answer.partition("=")[2] for answer in arguments.answer}
    found = read_log(arguments.log, read_file(arguments.log, MAX_LOG_BYTES), choices)
    lines = []
    for question in found.questions:
        lines.append(question.text)
        lines += [f"  --answer {question.key}={value}  {words}" for value, words in question.options.items()]
    if lines:
        raise UnreadableError("\n".join(lines))
    return found


def _measure(arguments: argparse.Namespace) -> None:
    options = {"duration": arguments.duration, "holiday_region": arguments.region}
    document = parse_document({"receivers": [{"use": arguments.use}], "activities": [{}], "options": options})
    [receiver] = document.receivers
    found = _recognised(arguments)
    data: dict[str, Any]
    if found.log is None:
        judged = []
        for event in found.events:
            judged.append((event, judged_vibration(event, receiver, arguments.where, kind=arguments.vibration)))
        data = measured.events_data(judged, found.notes)
        table = measured.events_table(judged)
    else:
        conditions = Conditions(residual_db=arguments.residual, free_field=arguments.free_field)
        summed = summary(found.log, Limits(document, receiver), conditions, found.log.marked)
        data = measured.summary_data(summed, found.notes)
        table = measured.intervals_table(summed)
        if arguments.format == "table":
            print(
                f"{found.meter}. LAeq {formatting.level(summed.laeq_db)} over {formatting.plain(summed.minutes, 1)} "
                f"minutes; loudest 15 minutes {formatting.level(summed.loudest_15_min_db)}; "
                f"LAFmax {formatting.level(summed.lafmax_db)}.\n"
            )
    for note in data["notes"]:
        print(f"Note: {note}", file=sys.stderr)
    write_table(arguments.format, data, table)
