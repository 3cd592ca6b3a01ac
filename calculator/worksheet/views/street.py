"""Every neighbour of a sheet in one table, and the letter drop."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from calculator.assessment import formatting
from calculator.assessment.analysis.commitments import promises_to_neighbours
from calculator.assessment.results.street import BANDS, Street
from calculator.exchange.exporting.formats import REPORTS
from calculator.exchange.exporting.plain_tables import TABLE_FORMATS
from calculator.exchange.report import letters
from calculator.exchange.tables import letter_drop
from calculator.exchange.tables.cells import Table
from calculator.exchange.tables.street_lines import street_line
from calculator.worksheet import access, storage
from calculator.worksheet.draft.model import Draft
from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import editor_for
from calculator.worksheet.large_jobs.marking import large_job
from calculator.worksheet.models import Sheet
from calculator.worksheet.views.onward import download

_PAGE_SIZE = 50
_ORDERS = {"address": "Neighbour", "level": "Level", "worst": "Against the limits, dB", "shifts": "Shifts over"}


class LetterForm(forms.Form):
    """What a letter says beyond the prediction. A draft keeps it, under keys that start "doc#letter."."""

    sender = forms.CharField(label="Who is writing", max_length=200, help_text="Your firm, or the project.")
    phone = forms.CharField(
        label="Whom to ring", max_length=200, help_text="A number that is answered during the work."
    )
    what = forms.CharField(label="What will be done", max_length=2000, widget=forms.Textarea({"rows": 2}))
    where = forms.CharField(label="Where", max_length=200, required=False)
    why = forms.CharField(
        label="Why at these hours", max_length=2000, required=False, widget=forms.Textarea({"rows": 2})
    )


def _letter_texts(draft: Draft) -> dict[str, str]:
    return {name: draft[f"doc#letter.{name}"] for name in LetterForm.base_fields}


def _reading(sheet: Sheet) -> Reading:
    editor = editor_for(sheet)
    return Reading(editor.draft, editor.catalogue)


def _chosen(request: HttpRequest, street: Street, order: str) -> list[int]:
    """The receivers that pass the filters, in the order asked for."""
    name_of = street.result.document.receiver_name
    wanted = formatting.address_key(request.GET.get("q", "")[:200]).split()
    band_key = request.GET.get("band", "")
    chosen = []
    for index in street.worst_first:
        if band_key and BANDS[street.band_indexes[index]].key != band_key:
            continue
        if not wanted or all(word in formatting.address_key(name_of(index)) for word in wanted):
            chosen.append(index)
    keys: dict[str, Callable[[int], Any]] = {
        "address": lambda index: letter_drop.street_order(name_of(index)),
        "level": lambda index: -street.laeq_db[index] if street.laeq_db[index] > 0 else 0,
        "shifts": lambda index: -street.shifts_over[index],
    }
    return sorted(chosen, key=keys[order]) if order in keys else chosen


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def neighbours(request: HttpRequest, sheet_id: UUID) -> HttpResponse:
    form = LetterForm(request.POST) if request.method == "POST" else None
    if form:
        _keep_letter(request, sheet_id, form)
        if form.is_valid() and request.POST.get("ending") in REPORTS:
            return redirect("letters", sheet_id, request.POST["ending"])
    sheet = storage.find(request, sheet_id)
    reading = _reading(sheet)
    result = reading.result
    street = Street(result)
    order = request.GET.get("order") if request.GET.get("order") in _ORDERS else None
    page = Paginator(_chosen(request, street, order or "worst"), _PAGE_SIZE).get_page(request.GET.get("page"))
    span = result.document.span
    context = {
        "sheet": sheet,
        "street": street,
        "bands": [(band, street.band_counts[band.key]) for band in BANDS if street.band_counts[band.key]],
        "orders": _ORDERS,
        "order": order or "worst",
        "page": page,
        "lines": [(reading.receivers[index], street_line(street, index)) for index in page],
        "unfinished": reading.unfinished(),
        "letter_count": len({*result.affected, *result.cautious.affected}),
        "notice": letter_drop.notice_words(span[0] if span else None, timezone.localdate()),
        "form": form or LetterForm(initial=_letter_texts(reading.draft)),
        "editable": access.may_edit(request, sheet),
    }
    return render(request, "worksheet/street.html", context)


def _keep_letter(request: HttpRequest, sheet_id: UUID, form: LetterForm) -> None:
    """Whatever is valid is kept, even if the form as a whole is not."""
    form.is_valid()
    with transaction.atomic():
        sheet = storage.find_editable(request, sheet_id, lock=True)
        draft = Draft(sheet.draft)
        for name, text in form.cleaned_data.items():
            draft[f"doc#letter.{name}"] = text
        storage.save(request, sheet, draft)


@large_job
@require_safe
@never_cache
def letter_files(request: HttpRequest, sheet_id: UUID, ending: str) -> HttpResponse:
    """The letters as a report, or their addresses as a table."""
    sheet = storage.find(request, sheet_id)
    if ending not in (*REPORTS, *TABLE_FORMATS):
        raise Http404
    reading = _reading(sheet)
    result = reading.result
    texts = _letter_texts(reading.draft)
    found = letter_drop.recipients(result, result.cautious)
    if reading.unfinished() or not found or (ending in REPORTS and not LetterForm(texts).is_valid()):
        messages.info(request, "The letters are not ready. See under “The letter drop”.")
        return redirect("street", sheet_id)
    if ending in TABLE_FORMATS:
        media_type, write_tables = TABLE_FORMATS[ending]
        table = Table("Letter drop", letter_drop.address_rows(result, found))
        return download(write_tables([table]), f"{sheet.title} addresses", ending, media_type)
    wording = letters.Wording(**texts, promises=promises_to_neighbours(result))
    blocks = letters.printed(letters.letters(result.cautious, found, wording), result, timezone.localdate())
    media_type, write = REPORTS[ending]
    return download(
        write(letters.as_report(blocks, "Letters", sheet.title)), f"{sheet.title} letters", ending, media_type
    )
