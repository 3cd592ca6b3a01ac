"""From a button's value to its action.

The value is a command: the action's name and then its arguments, between colons, such as "remove:i3:the row".
"""

import inspect
from collections.abc import Callable

from calculator.worksheet.editing import (
    actions,
    advice_actions,
    band_actions,
    doubt_actions,
    hours_actions,
    plan_actions,
)
from calculator.worksheet.editing.editor import ActionResult, Editor

# Each takes the editor, and then the command's arguments as text.
ACTIONS: dict[str, Callable[..., ActionResult]] = {
    "add": actions.add_from_library,
    "custom": actions.add_custom_item,
    "vibration": actions.add_vibration_source,
    "starter": actions.add_starter,
    "checked": actions.confirm_starter,
    "duplicate": actions.duplicate_item,
    "remove": actions.remove_part,
    "distances": actions.set_every_distance,
    "level": actions.set_level,
    "tonight": hours_actions.work_tonight,
    "add_receiver": actions.add_receiver,
    "known_receiver": actions.add_known_receiver,
    "add_activity": actions.add_activity,
    "apply": advice_actions.apply_suggestion,
    "apply_ticked": advice_actions.apply_ticked_changes,
    "cautious": doubt_actions.take_cautious_value,
    "confirm": doubt_actions.confirm,
    "withdraw": doubt_actions.withdraw,
    "undo": actions.undo,
    "redo": actions.redo,
    "add_band": band_actions.add_band,
    "remove_band": band_actions.remove_band,
    "band_up": band_actions.move_band_up,
    "add_barrier": plan_actions.add_barrier,
    "remove_zone": plan_actions.remove_zone,
    "remove_image": plan_actions.remove_image,
    "scale": plan_actions.set_scale,
}
_UNKNOWN_BUTTON = ActionResult("That button is from an older page. Try again.")


def press(editor: Editor, command: str) -> ActionResult:
    name, _, argument_text = command.partition(":")
    if name not in ACTIONS:
        return _UNKNOWN_BUTTON
    action = ACTIONS[name]
    argument_count = len(inspect.signature(action).parameters) - 1
    arguments = []
    if argument_count:
        # The last argument can be something that a person typed, colons and all.
        arguments = argument_text.split(":", argument_count - 1)
    if len(arguments) != argument_count:
        return _UNKNOWN_BUTTON
    return editor.attempt(lambda: action(editor, *arguments))
