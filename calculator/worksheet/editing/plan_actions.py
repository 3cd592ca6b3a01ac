"""What the site plan's buttons and uploads do to a draft."""

import math

from pydantic import ValidationError

from calculator.assessment import formatting
from calculator.assessment.document import size_limits
from calculator.assessment.document.plan import Barrier, Image
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.inputs.spec import PLACE
from calculator.worksheet.draft import from_document
from calculator.worksheet.draft.model import ACTIVITIES, BARRIERS, DOC, SCALING, Draft, key_of
from calculator.worksheet.editing.editor import ActionResult, Editor, RefusedError

IMAGE = key_of(DOC, "plan.image")


def image_of(draft: Draft) -> Image | None:
    try:
        return Image.model_validate_json(draft[IMAGE])
    except ValidationError:
        return None


def _set_image(draft: Draft, image: Image | None) -> None:
    """A length that was marked on the previous image is cleared."""
    draft[IMAGE] = noise_specs.SETTINGS["plan.image"].show(image)
    for name in SCALING:
        draft[key_of(DOC, name)] = ""


def _coordinate_keys(draft: Draft) -> list[str]:
    """The keys of everything that has been placed on the plan."""
    return [key for key in draft.values if key.endswith((".place", ".points", ".outline"))]


def add_barrier(editor: Editor) -> ActionResult:
    if len(editor.draft.ids(BARRIERS)) >= size_limits.MAX_BARRIERS:
        raise RefusedError(f"A plan holds at most {size_limits.MAX_BARRIERS} barriers.")
    barrier_id = from_document.add_barrier(editor.draft, Barrier())
    return ActionResult(focus=f"draw-{barrier_id}")


def remove_zone(editor: Editor, activity_id: str) -> ActionResult:
    if activity_id not in editor.draft.ids(ACTIVITIES):
        raise RefusedError("That activity has been removed.")
    for path in ("zone.points", "zone.area", "zone.advances"):
        editor.draft[key_of(activity_id, path)] = ""
    return ActionResult("Removed the work zone.", offer="undo", focus="offer")


def put_image(editor: Editor, image: Image) -> ActionResult:
    _set_image(editor.draft, image)
    notice = "Added the image. Now mark a known length to give it a scale."
    if _coordinate_keys(editor.draft):
        notice += " Then check where everything lies on it."
    return ActionResult(notice, offer="undo")


def remove_image(editor: Editor) -> ActionResult:
    _set_image(editor.draft, None)
    return ActionResult("Removed the image. Everything keeps its coordinates.", offer="undo", focus="offer")


def set_scale(editor: Editor) -> ActionResult:
    """Resize the image so that the two marked ends lie the typed length apart."""
    draft = editor.draft
    image = image_of(draft)
    ends = SCALING["scale_ends"].read(draft[key_of(DOC, "scale_ends")])
    length_m = SCALING["scale_length_m"].read(draft[key_of(DOC, "scale_length_m")])
    if image is None or ends is None or len(ends) != 2 or math.dist(*ends) == 0:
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
    if image.width_m:
        _scale_coordinates(draft, ratio)
    width = formatting.length(scaled.size_m[0], draft.method.length_unit)
    return ActionResult(f"The image is {width} wide. Check that this is believable.", offer="undo", focus="offer")


def _scale_coordinates(draft: Draft, ratio: float) -> None:
    for key in _coordinate_keys(draft):
        try:
            points = PLACE.read(draft[key]) or []
        except UnreadableError:
            continue
        scaled_points = []
        for x_m, y_m in points:
            scaled_points.append([round(x_m * ratio, 2), round(y_m * ratio, 2)])
        draft[key] = PLACE.show(scaled_points)
