"""Each parser, with what the product goes on to do with its result."""

import contextlib
import io
import json
import random
from functools import cache

from PIL import Image

from calculator.assessment import InvalidDocumentError, assess, parse_document
from calculator.assessment.document.plan import Origin
from calculator.assessment.engine import assess_unfinished
from calculator.assessment.measurements.logs import MeterLog, summary
from calculator.assessment.noise.library_entries import attach_entries
from calculator.assessment.validation import fatal_problems
from calculator.exchange.exporting.result_json import result_data
from calculator.exchange.importing import understand
from calculator.exchange.importing.images import read_image
from calculator.exchange.importing.meters import read_log
from calculator.exchange.importing.neighbours.coordinates import Frame
from calculator.exchange.importing.neighbours.documents import with_neighbours
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.exchange.importing.neighbours.shapes import read_barriers, read_zone
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects.complaints import spreadsheets
from calculator.projects.models import Project
from calculator.projects.monitoring import register_file, vibration_readings
from calculator.storable import storable
from calculator.worksheet.draft.from_document import draft_of
from equipment_library.catalogue import packaged_catalogue
from tests.builders import document
from tests.exchange.test_meters import HOME
from tests.fuzz import samples
from tests.fuzz.mutations import mutated
from tests.plans import pump

ORIGIN = Origin(latitude=-41.5, longitude=173)
_LONGEST_LINE = 2000


def _check_message(message):
    assert message.rstrip().endswith((".", "?")), f"No sentence: {message[-200:]!r}"
    assert storable(message) == message, f"Cannot be shown: {message[:200]!r}"
    assert max(map(len, message.splitlines())) < _LONGEST_LINE, f"Too long to read: {message[:200]!r}"


def _refuse(messages):
    assert messages, "Neither a result nor a message."
    for message in messages:
        _check_message(message)
    raise UnreadableError(messages[0])


def _check_data(data):
    """It must be finite, and text that can be stored."""
    text = json.dumps(data, allow_nan=False, ensure_ascii=False)
    assert storable(text) == text


def _calculate(imported):
    """As the page does, with gaps allowed, and then as the command does."""
    problems = list(fatal_problems(imported))
    if problems:
        raise InvalidDocumentError(problems)
    imported = attach_entries(imported, packaged_catalogue())
    _check_data(draft_of(imported).values)
    with contextlib.suppress(InvalidDocumentError):
        assess_unfinished(imported, packaged_catalogue(), ())
    try:
        _check_data(result_data(assess(imported)))
    except InvalidDocumentError as error:
        _check_message(str(error))


def _answered(read, chance):
    """What `read` gives once its questions have been answered at random."""
    choices = {}
    for _ in range(5):
        found = read(choices)
        if not found.questions:
            break
        for question in found.questions:
            choices[question.key] = chance.choice(list(question.options))
    return found


def plant_list(content, chance):
    found = _answered(lambda choices: understand(content, choices, packaged_catalogue()), chance)
    if not found.document:
        _refuse([*found.faults, *(question.text for question in found.questions)])
    _check_data([found.notices, found.gaps, found.matches])
    _calculate(found.document)


def neighbours(content, chance):
    origin = chance.choice([None, None, ORIGIN])
    way = chance.choice([read_places, with_neighbours, with_neighbours, read_zone, read_barriers])
    if way is read_places:
        _check_data(read_places("file", content, origin).notes)
    elif way is with_neighbours:
        data = document(pump(), plan={"origin": origin and origin.model_dump()})
        _calculate(with_neighbours(parse_document(data), "file", content, packaged_catalogue())[0])
    else:
        way("file", content, Frame(origin), [])


def meter_log(content, chance):
    found = _answered(lambda choices: read_log("log", content, choices), chance)
    if found.log:
        judged = summary(MeterLog.from_bytes(found.log.to_bytes()), HOME)
        _check_data([judged.laeq_db, judged.lafmax_db, judged.minutes, str(found.log.first), str(found.log.last)])
    elif found.events:
        _check_data([vibration_readings.event_data(event) for event in found.events])
    else:
        _refuse([question.text for question in found.questions])


def survey_register(content, _chance):
    found = register_file.read_register(Project.objects.get(), content)
    if found.faults:
        _refuse(found.faults)
    for _, reading in found.readings:
        _check_data([reading.laeq_db, reading.lafmax_db, reading.details, reading.flags])


def complaint_register(content, _chance):
    rows = spreadsheets.read_register(content).rows
    _check_data(rows)
    preview = spreadsheets.preview_of(Project.objects.get(), rows)
    if preview.faults:
        _refuse(preview.faults)


def picture(content, _chance):
    raster = read_image(content)
    assert Image.open(io.BytesIO(raster.content)).size == (raster.width_px, raster.height_px)
    assert max(raster.width_px, raster.height_px) <= 4000


TARGETS = {
    "plant_lists": (plant_list, cache(samples.plant_lists)),
    "name_lists": (plant_list, cache(samples.name_lists)),
    "own_files": (plant_list, cache(samples.own_files)),
    "neighbours": (neighbours, cache(samples.neighbours)),
    "meter_logs": (meter_log, cache(samples.meter_logs)),
    "surveys": (survey_register, cache(samples.surveys)),
    "complaints": (complaint_register, cache(samples.complaints)),
    "pictures": (picture, cache(samples.pictures)),
}


def case(name, seed):
    """The damaged file, and the source of the choices made in reading it."""
    chance = random.Random(f"{name} {seed}")
    _, sound_files = TARGETS[name]
    return mutated(chance.choice(sound_files()), chance), chance


def run(name, seed):
    """Returns "read" or "refused". Any exception is a fault."""
    target, _ = TARGETS[name]
    try:
        target(*case(name, seed))
    except (UnreadableError, InvalidDocumentError) as error:
        if isinstance(error.__context__, MemoryError):
            raise error.__context__ from None
        _check_message(str(error))
        return "refused"
    return "read"
