"""Loading addresses from a file: a preview first, and then the change."""

import hashlib
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculator.assessment import formatting
from calculator.exchange.importing.neighbours.layers import MAX_PLACES_BYTES
from calculator.exchange.importing.neighbours.reader import read_places
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.projects import access
from calculator.projects.addresses.book import book_of
from calculator.projects.addresses.editing import changing_addresses
from calculator.projects.addresses.merging import Merge
from calculator.projects.addresses.preview_map import preview_map
from calculator.projects.models import Member, Project, Role
from calculator.projects.preparing import prepared_then_locked
from calculator.worksheet.large_jobs.marking import large_job

_KEPT_S = 3600
_OUT_OF_DATE = "That preview is used or out of date. Check the list, or choose the file again."


@large_job
@login_required
def upload(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.MANAGER,))
    context: dict[str, object] = {"member": member}
    try:
        if "confirm" in request.POST:
            _take(request, member)
            return redirect("addresses", project_id)
        if request.method == "POST":
            context.update(_preview(request, member))
    except UnreadableError as error:
        context["refusal"] = str(error)
    return render(request, "projects/addresses/upload.html", context)


def _cache_key(member: Member) -> str:
    """One file waits for each manager, so those that are never confirmed cannot pile up."""
    return f"addresses:{member.pk}"


def _preview(request: HttpRequest, member: Member) -> dict[str, object]:
    file = request.FILES.get("file")
    if file is None:
        raise UnreadableError("Choose a file first.")
    name = file.name or ""
    content = file.read(MAX_PLACES_BYTES + 1)
    places = read_places(name, content, member.project.origin)
    merge = Merge(member.project, places)
    stored = [receiver.point for receiver in book_of(member.project).receivers.values() if receiver.point]
    loaded = [receiver.point for receiver in places.receivers if receiver.point]
    cache.set(_cache_key(member), (name, content), _KEPT_S)
    return {
        "file_name": name,
        "file_code": hashlib.sha256(content).hexdigest(),
        "merge": merge,
        "map": preview_map(stored, loaded) if loaded else None,
        "notes": places.notes,
        "new_names": formatting.listed([address.name for address in merge.added], 8),
        "renamed": formatting.listed(merge.renamed, 8),
    }


def _waiting_file(request: HttpRequest, member: Member) -> tuple[str, bytes]:
    name, content = cache.get(_cache_key(member), ("", b""))
    if not content or hashlib.sha256(content).hexdigest() != request.POST["confirm"]:
        raise UnreadableError(_OUT_OF_DATE)
    return name, content


def _take(request: HttpRequest, member: Member) -> None:
    name, _ = _waiting_file(request, member)

    def merged(project: Project) -> Merge:
        return Merge(project, read_places(*_waiting_file(request, member), project.origin))

    with prepared_then_locked(member, merged, lambda project: project.terms_code) as merge:
        comment = f"{name}: {merge.summary}."
        if merge.renamed:
            comment += f"\nRenamed {formatting.listed(merge.renamed, 200)}."
        with changing_addresses(request, member, "loaded addresses", comment):
            merge.save(member.project)
        cache.delete(_cache_key(member))
    messages.success(request, f"Loaded the addresses: {merge.summary}.")
