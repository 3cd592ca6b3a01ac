"""Importing a file: choose it, check how it was understood, and only then change the sheet."""

import json
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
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
from calculator.worksheet import rate_limits, storage
from calculator.worksheet.editing import merge_import
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.models import Sheet, Upload
from calculator.worksheet.page import Page

_ROW_KINDS = {ITEM: "Equipment", GROUP: "Activity title", SKIP: "Leave out"}
_CHOICES = ("sheet", "decimal", "times", "merge", "column", "row")


@never_cache
def choose(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    sheet, pasted, refusal = storage.find_editable(request, sheet_id), request.POST.get("pasted", ""), ""
    if request.method == "POST":
        file = request.FILES.get("file")
        content = file.read(MAX_FILE_BYTES + 1) if file else pasted.encode()
        try:
            if not file and not pasted.strip():
                raise UnreadableError("Choose a file, or paste some cells.")
            found = _understood(sheet, content, {})
            if found.faults and max((len(line.cells) for line in found.lines), default=0) < 2 and not found.questions:
                raise UnreadableError(found.faults[0])
        except (UnreadableError, InvalidDocumentError) as error:
            refusal = str(error)
        else:
            return _kept(request, sheet, content, (file and file.name) or "the pasted cells")
    context = {"sheet": sheet, "pasted": pasted, "refusal": refusal, "most_mb": MAX_FILE_BYTES >> 20}
    return render(request, "worksheet/import.html", context)


def _kept(request: HttpRequest, sheet: Sheet, content: bytes, name: str) -> HttpResponse:
    rate_limits.count_creation(request)
    with transaction.atomic():
        storage.find_editable(request, sheet.id, lock=True)
        Upload.objects.filter(sheet=sheet).delete()
        upload = Upload.objects.create(sheet=sheet, name=name[:200], content=content)
    return redirect(f"{reverse('preview', args=[sheet.id, upload.id])}?{request.GET.urlencode()}")


@never_cache
def preview(request: HttpRequest, sheet_id: UUID, upload_id: UUID) -> HttpResponse:
    sheet = storage.find_editable(request, sheet_id)
    upload = Upload.objects.filter(pk=upload_id, sheet=sheet).first()
    if upload is None:
        return redirect(sheet)
    choices, changed = _choices(request)
    try:
        found = _understood(sheet, bytes(upload.content), choices)
    except (UnreadableError, InvalidDocumentError) as error:
        found = Understanding(faults=[str(error)])
    # A change made together with the button has not been seen in a preview yet.
    if found.document and request.POST.get("finish") and not changed:
        return _finish(request, upload, found.document)
    shown = {**{c.key: c.role for c in found.columns}, **{f"row.{line.number}": line.kind for line in found.lines}}
    context: dict[str, Any] = {
        "sheet": sheet,
        "upload": upload,
        "found": found,
        "roles": ROLES,
        "row_kinds": _ROW_KINDS,
        "asked": [(each, choices.get(each.key)) for each in _questions(sheet, upload, choices, found)],
        "merged": bool(choices.get("merge")),
        "has_rows": bool(editor_for(sheet).draft.all_items()),
        "memory": json.dumps({"choices": choices, "shown": shown}),
    }
    return render(request, "worksheet/preview.html" + "#preview" * bool(request.headers.get("HX-Request")), context)


def _choices(request: HttpRequest) -> tuple[dict[str, str], bool]:
    """The earlier choices and what has changed since. What was only left as shown is no choice, and so no answer."""
    post = request.POST
    try:
        memory = json.loads(post.get("memory", "{}"))
        before, shown = ({str(k): str(v) for k, v in memory.get(part, {}).items()} for part in ("choices", "shown"))
    except (ValueError, AttributeError, RecursionError):
        before, shown = {}, {}
    choices = {**before, "merge": post.get("merge", "")}
    choices |= {key.removeprefix("answer."): post.get(key, "") for key in post if key.startswith("answer.")}
    choices |= {key: text for key in shown if (text := post.get(key)) and text != shown[key]}
    if choices.get("sheet") != before.get("sheet"):
        choices = {"sheet": choices["sheet"]}
    choices = {key: text for key, text in choices.items() if text and key.partition(".")[0] in _CHOICES}
    return choices, choices != before


def _questions(sheet: Sheet, upload: Upload, choices: dict[str, str], found: Understanding) -> list[Question]:
    """Answered ones too, in their first order: arrow keys choose each option that they pass, and a click can slip."""
    current = {each.key: each for each in (*found.questions, *found.answered)}
    if not choices.keys() - {"sheet", "merge"}:
        return list(current.values())
    try:
        first = _understood(sheet, bytes(upload.content), {"sheet": choices.get("sheet", "")})
    except (UnreadableError, InvalidDocumentError):
        return list(current.values())
    kept = {
        each.key: each for each in (*first.answered, *first.questions) if each.key in choices or each.key in current
    }
    return list((kept | current).values())


def _understood(sheet: Sheet, content: bytes, choices: dict[str, str]) -> Understanding:
    editor = editor_for(sheet)
    found = understand(content, {**choices, "list_method": editor.draft["doc.method"]}, editor.catalogue)
    if found.document:
        if fatal := list(fatal_problems(found.document)):
            raise InvalidDocumentError(fatal)
        found.document = attach_entries(found.document, editor.catalogue)
    return found


def _finish(request: HttpRequest, upload: Upload, document: Document) -> HttpResponse:
    with transaction.atomic():
        sheet = storage.find_editable(request, upload.sheet_id, lock=True)
        # Deleting the upload under the sheet's lock makes a second click do nothing.
        if Upload.objects.filter(pk=upload.pk).delete()[0]:
            editor = editor_for(sheet)
            page = Page(sheet, editor, show=request.GET.get("show", ""))
            if request.POST["finish"] == "replace":
                done = editor.attempt(lambda: merge_import.replace_with(editor, document))
            else:
                done = editor.attempt(lambda: merge_import.add_list(editor, document, page.activity, page.receiver))
            storage.save(request, sheet, editor.draft)
            messages.info(request, done.notice, extra_tags=done.offer)
            return redirect(page.url)
    return redirect(sheet)
