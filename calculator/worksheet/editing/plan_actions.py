"""What the site plan's buttons and uploads do to a draft."""

import math
from contextlib import suppress

from pydantic import ValidationError

from calculator.assessment import formatting
from calculator.assessment.document import size_limits
from calculator.assessment.document.model import Receiver
from calculator.assessment.document.plan import Barrier, Image
from calculator.assessment.formatting import folded
from calculator.exchange.importing.neighbours.points import read_neighbours
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import PLACE
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import BARRIERS, DOC, RECEIVERS, SCALING, Draft, key_of
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError, action

IMAGE = key_of(DOC, "plan.image")


def image_of(draft: Draft) -> Image | None:
    try:
        return Image.model_validate_json(draft[IMAGE])
    except ValidationError:
        return None


def _set_image(draft: Draft, image: Image | None) -> None:
    draft[IMAGE] = noise_specs.SETTINGS["plan.image"].show(image)
    for name in SCALING:
        draft[key_of(DOC, name)] = ""


def _placed(draft: Draft) -> list[str]:
    return [key for key in draft.values if key.endswith((".place", ".points"))]


@action
def add_barrier(editor: Editor) -> ActionResult:
    if len(editor.draft.ids(BARRIERS)) >= size_limits.MAX_BARRIERS:
        raise RefusedError(f"A plan holds at most {size_limits.MAX_BARRIERS} barriers.")
    return ActionResult(focus=f"draw-{from_document.add_barrier(editor.draft, Barrier())}")


@action
def remove_image(editor: Editor) -> ActionResult:
    _set_image(editor.draft, None)
    return ActionResult("Removed the image. Everything keeps its coordinates.", "undo", focus="offer")


@action
def scale(editor: Editor) -> ActionResult:
    draft, image = editor.draft, image_of(editor.draft)
    ends, length_m = (spec.read(draft[key_of(DOC, name)]) for name, spec in SCALING.items())
    if image is None or len(ends or ()) != 2 or not math.dist(*ends):
        raise RefusedError("First mark the two ends of something on the image whose length you know.")
    if not length_m or length_m < 0:
        raise RefusedError("Enter the real length between the two ends, over 0 m.")
    ratio = length_m / math.dist(*ends)
    try:
        scaled = Image.model_validate({**image.model_dump(), "width_m": round(image.size_m[0] * ratio, 3)})
    except ValidationError:
        raise RefusedError("That would make the image under 1 m or over 100 km wide. Check the length.") from None
    _set_image(draft, scaled)
    # What was placed on a scaled image stays on its spot. Earlier coordinates were never tied to this one.
    for key in _placed(draft) if image.width_m else ():
        with suppress(UnreadableError):
            draft[key] = PLACE.show(
                [[round(each * ratio, 2) for each in point] for point in PLACE.read(draft[key]) or ()]
            )
    width = formatting.length(scaled.size_m[0], draft.method.length_unit)
    return ActionResult(f"The image is {width} wide. Check that this is believable.", "undo", focus="offer")


def put_image(editor: Editor, image: Image) -> ActionResult:
    _set_image(editor.draft, image)
    check = " Then check where everything lies on it." * bool(_placed(editor.draft))
    return ActionResult(f"Added the image. Now mark a known length to give it a scale.{check}", "undo")


def add_neighbours(editor: Editor, content: bytes) -> ActionResult:
    """A neighbour that the sheet already has by name is moved, and the rest are added."""
    draft, plan = editor.draft, Reading(editor.draft, editor.catalogue).document.plan
    listed = read_neighbours(content, plan.on_map)
    if listed.origin and not plan.on_map:
        if plan.image or _placed(draft):
            raise RefusedError(
                "This file is in latitude and longitude, but the plan is not tied to the map. Give x and y in metres, "
                "or remove any image and enter the latitude and longitude of 0, 0 under Background."
            )
        for name, degrees in listed.origin.model_dump().items():
            draft[key_of(DOC, f"plan.origin.{name}")] = repr(degrees)
    parts = draft.ids(RECEIVERS)
    by_name = {folded(draft[key_of(part, "name")]): part for part in parts if draft[key_of(part, "name")].strip()}
    spare = [
        part
        for part in parts
        if not any(
            (key.startswith(f"{part}.") and key != f"{part}.use") or key.endswith(f"@{part}") for key in draft.values
        )
    ]
    for each in listed.receivers:
        part = by_name.pop(folded(each.name), None) or (
            spare.pop(0) if spare else from_document.add_receiver(draft, Receiver())
        )
        for name in each.model_fields_set:
            spec = PLACE if name == "position" else noise_specs.RECEIVER[name]
            draft[key_of(part, spec.path)] = spec.show(noise_specs.values_of(each, [spec.path])[spec.path])
    return ActionResult(f"Placed {formatting.counted(len(listed.receivers), 'neighbour')}.", "undo")
