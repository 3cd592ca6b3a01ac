"""Importing a file: choose it, check how it was understood, and only then change the sheet."""

import json
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from calculator.assessment import Document, InvalidDocumentError
from calculator.assessment.document.size_limits import MAX_FILE_BYTES
from calculator.assessment.noise.library_entries import attach_entries
from calculator.assessment.validation import fatal_problems
from calculator.exchange.importing import Understanding, understand
from calculator.exchange.importing.plant_list.headings import ROLES
from calculator.exchange.importing.understanding import GROUP, ITEM, SKIP, Question
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.storable import storable_json
from calculator.worksheet import rate_limits, storage
from calculator.worksheet.editing import merge_import
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Sheet, Upload
from calculator.worksheet.page.page import Page

_ROW_KINDS = {ITEM: "Equipment", GROUP: "Activity title", SKIP: "Leave out"}
# A choice's key is one of these, or starts with one and a dot, as "row.12" does.
_CHOICES = ("sheet", "decimal", "times", "merge", "column", "row")


@large_job
@never_cache
def choose(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    sheet = storage.find_editable(request, sheet_id)
    refusal = ""
    if request.method == "POST":
        try:
            name, content = _posted_file(request)
            _check_worth_previewing(sheet, content)
        except (UnreadableError, InvalidDocumentError) as error:
            refusal = str(error)
        else:
            upload = _keep_upload(request, sheet, name, content)
            return redirect(f"{reverse('preview', args=[sheet.id, upload.id])}?{request.GET.urlencode()}")
    context = {
        "sheet": sheet,
        "pasted": request.POST.get("pasted", ""),
        "refusal": refusal,
        "most_mb": MAX_FILE_BYTES >> 20,
    }
    return render(request, "worksheet/import.html", context)


def _posted_file(request: HttpRequest) -> tuple[str, bytes]:
    """The name and the content of the chosen file, or else of the pasted cells."""
    file = request.FILES.get("file")
    if file:
        # One byte more than the limit, so that the reader can tell that it is too large.
        return file.name or "the pasted cells", file.read(MAX_FILE_BYTES + 1)
    pasted = request.POST.get("pasted", "")
    if not pasted.strip():
        raise UnreadableError("Choose a file, or paste some cells.")
    return "the pasted list", pasted.encode()


def _check_worth_previewing(sheet: Sheet, content: bytes) -> None:
    """Raise if the file has faults that no choice in the preview could mend."""
    understanding = _understand(sheet, content, {})
    has_columns = any(len(line.cells) >= 2 for line in understanding.lines)
    if understanding.faults and not has_columns and not understanding.questions:
        raise UnreadableError(understanding.faults[0])


def _keep_upload(request: HttpRequest, sheet: Sheet, name: str, content: bytes) -> Upload:
    rate_limits.count_creation(request)
    with transaction.atomic():
        storage.find_editable(request, sheet.id, lock=True)
        return Upload.keep(sheet, name, content)


@large_job
@never_cache
def preview(request: HttpRequest, sheet_id: UUID, upload_id: UUID) -> HttpResponse:
    sheet = storage.find_editable(request, sheet_id)
    upload = Upload.objects.filter(pk=upload_id, sheet=sheet).first()
    if upload is None:
        return redirect(sheet)
    earlier_choices, shown = _read_memory(request.POST)
    choices = _current_choices(request.POST, earlier_choices, shown)
    try:
        understanding = _understand(sheet, bytes(upload.content), choices)
    except (UnreadableError, InvalidDocumentError) as error:
        understanding = Understanding(faults=[str(error)])
    # A change made together with the button has not been seen in a preview yet.
    if understanding.document and request.POST.get("finish") and choices == earlier_choices:
        return _finish(request, sheet, upload, understanding.document)

    asked = []
    for question in sorted(_questions(sheet, upload, choices, understanding), key=_row_number):
        answer = choices.get(question.key) or question.suggested
        asked.append((question, answer, question.options.get(answer, "")))
    context = {
        "sheet": sheet,
        "upload": upload,
        "understanding": understanding,
        "roles": ROLES,
        "row_kinds": _ROW_KINDS,
        "asked": asked,
        "choices": choices,
        "merged": bool(choices.get("merge")),
        "has_rows": bool(editor_for(sheet).draft.all_items()),
        "memory": _memory(choices, understanding),
    }
    if request.headers.get("HX-Request"):
        return render(request, "worksheet/preview.html#preview", context)
    return render(request, "worksheet/preview.html", context)


def _row_number(question: Question) -> int:
    """0 for a question that is not about one row."""
    kind, _, subject = question.key.partition(".")
    return int(subject) if kind == "row" and subject.isdecimal() else 0


def _memory(choices: dict[str, str], understanding: Understanding) -> str:
    """What the preview posts back: the choices so far, and what each of its lists was showing."""
    shown: dict[str, str] = {}
    for column in understanding.columns:
        shown[column.key] = column.role
    for line in understanding.lines:
        shown[f"row.{line.number}"] = line.kind
    for question in understanding.answered:
        if question.suggested and question.key not in choices:
            shown[f"answer.{question.key}"] = question.suggested
    return json.dumps({"choices": choices, "shown": shown})


def _read_memory(post: QueryDict) -> tuple[dict[str, str], dict[str, str]]:
    """The two parts of `_memory`. Both are empty if it is missing or damaged."""
    try:
        memory = storable_json(post.get("memory", "{}"))
        choices = {key: str(text) for key, text in memory.get("choices", {}).items()}
        shown = {key: str(text) for key, text in memory.get("shown", {}).items()}
    except (ValueError, AttributeError, RecursionError):
        return {}, {}
    return choices, shown


def _current_choices(post: QueryDict, earlier_choices: dict[str, str], shown: dict[str, str]) -> dict[str, str]:
    """The earlier choices and what has changed since. What was only left as shown is no choice, and so no answer."""
    choices = dict(earlier_choices)
    choices["merge"] = post.get("merge", "")
    for key in post:
        if key.startswith("answer.") and post.get(key) != shown.get(key):
            choices[key.removeprefix("answer.")] = post.get(key, "")
    for key, shown_text in shown.items():
        text = post.get(key)
        if text and text != shown_text:
            choices[key] = text
    if choices.get("sheet") != earlier_choices.get("sheet"):
        # The other choices were about another sheet of the workbook.
        choices = {"sheet": choices["sheet"]}

    known_choices = {}
    for key, text in choices.items():
        if text and key.partition(".")[0] in _CHOICES:
            known_choices[key] = text
    return known_choices


def _questions(sheet: Sheet, upload: Upload, choices: dict[str, str], understanding: Understanding) -> list[Question]:
    """Answered ones too, in their first order: arrow keys choose each option that they pass, and a click can slip."""
    current = {}
    for question in (*understanding.questions, *understanding.answered):
        current[question.key] = question
    if choices.keys() <= {"sheet", "merge"}:
        return list(current.values())
    try:
        before_answers = _understand(sheet, bytes(upload.content), {"sheet": choices.get("sheet", "")})
    except (UnreadableError, InvalidDocumentError):
        return list(current.values())
    questions = {}
    for question in (*before_answers.answered, *before_answers.questions):
        if question.key in choices or question.key in current:
            questions[question.key] = question
    questions.update(current)
    return list(questions.values())


def _understand(sheet: Sheet, content: bytes, choices: dict[str, str]) -> Understanding:
    editor = editor_for(sheet)
    understanding = understand(content, {**choices, "list_method": editor.draft["doc.method"]}, editor.catalogue)
    if understanding.document:
        problems = list(fatal_problems(understanding.document))
        if problems:
            raise InvalidDocumentError(problems)
        understanding.document = attach_entries(understanding.document, editor.catalogue)
    return understanding


def _finish(request: HttpRequest, sheet: Sheet, upload: Upload, document: Document) -> HttpResponse:
    editor = editor_for(sheet)
    page = Page(sheet, editor, show=request.GET.get("show", ""))
    activity_id = page.selection.activity_id
    receiver_id = page.selection.receiver_id
    if request.POST["finish"] == "replace":
        done = editor.attempt(lambda: merge_import.replace_with(editor, document))
    else:
        done = editor.attempt(lambda: merge_import.add_list(editor, document, activity_id, receiver_id))
    storage.save_import(request, sheet, editor.draft, upload, done.notice, done.offer)
    return redirect(page.url)
