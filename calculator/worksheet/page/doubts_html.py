"""A row's questions as HTML. Each keystroke redraws them all, so they are built without a template."""

from collections.abc import Iterable

from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculator.assessment.formatting import capitalised
from calculator.worksheet.page.doubts import QuestionView

_LOCKED = SafeString('<p class="muted">The project sets this. Ask its manager to change it.</p>')


def doubts_html(views: Iterable[QuestionView], *, editable: bool) -> SafeString:
    html = []
    for view in views:
        if view.doubt.confirmation is not None:
            html.append(_confirmed(view, editable))
        elif view.doubt.decides:
            html.append(_waiting(view, editable))
        else:
            html.append(_not_deciding(view, editable))
    return SafeString("".join(html))


def _confirmed(view: QuestionView, editable: bool) -> SafeString:
    doubt = view.doubt
    button = ""
    if editable:
        words = format_html('Withdraw<span class="sr"> the confirmation for {}</span>', doubt.subject)
        button = _button(view, "withdraw", words, "link")
    return format_html(
        '<p class="{css_class}">{question} <b>Confirmed:</b> “{reason}” {button}</p>',
        css_class="answered" if doubt.decides else "answered folded",
        question=doubt.question,
        reason=doubt.confirmation,
        button=button,
    )


def _not_deciding(view: QuestionView, editable: bool) -> SafeString:
    button = ""
    if editable and view.doubt.has_alternative and not view.is_locked:
        button = _button(view, "cautious", view.doubt.cautious_answer, "link")
    return format_html(
        '<p class="answered folded">{} The verdict does not turn on this at present. {}</p>',
        view.doubt.question,
        button,
    )


def _waiting(view: QuestionView, editable: bool) -> SafeString:
    return format_html(
        '<div class="doubt" id="{anchor}" tabindex="-1" role="group" aria-labelledby="{anchor}-words">'
        '<p class="check" id="{anchor}-words"><b class="mark">{question}</b></p>'
        '<div class="answers">{cautious}{confirming}</div></div>',
        anchor=view.anchor,
        question=view.doubt.question,
        cautious=_cautious_answer(view, editable),
        confirming=_confirming_answer(view, editable),
    )


def _cautious_answer(view: QuestionView, editable: bool) -> str:
    doubt = view.doubt
    if not doubt.has_alternative:
        return ""
    control = ""
    if view.is_locked:
        control = _LOCKED
    elif editable:
        control = _button(view, "cautious", doubt.cautious_answer)
    return SafeString(f"<div>{_outcome(view, doubt.cautious, view.cautious_figure)}{control}</div>")


def _confirming_answer(view: QuestionView, editable: bool) -> str:
    doubt = view.doubt
    if not doubt.confirmable:
        return ""
    controls = ""
    if editable:
        controls = view.reason_input + _button(view, "confirm", doubt.confirm_answer)
    return SafeString(f'<div class="confirming">{_outcome(view, doubt.entered, view.entered_figure)}{controls}</div>')


def _outcome(view: QuestionView, entry: str, figure: str) -> SafeString:
    if not figure:
        return format_html("<p>{}</p>", capitalised(entry))
    return format_html("<p>{}: <b>{}</b>{}</p>", capitalised(entry), figure, view.at_neighbour)


def _button(view: QuestionView, action: str, words: str, css_class: str = "") -> SafeString:
    command = f"{action}:{view.target}"
    return format_html('<button class="{}" name="action" value="{}">{}</button>', css_class, command, words)
