from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from calculator.assessment import formatting
from calculator.projects import access
from calculator.projects.address_models import MAX_ADDRESSES, Address
from calculator.projects.addresses.editing import facts_in_words, save_address
from calculator.projects.addresses.forms import FULL, AddressForm, SensitiveTimeForm
from calculator.projects.models import Member, Project, Role
from calculator.projects.paging import page_of


@login_required
@transaction.atomic
def addresses(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The list, and the form that adds to it. `edit` and `remove` name an address, as the first release's page did."""
    member = access.reader_or_manager(request, project_id)
    project = member.project
    if "remove" in request.POST:
        removed = _named(project, request.POST.get("remove", ""))
        if removed:
            _set_retired(request, member, removed, retired=True)
        return redirect(request.path)

    before = _named(project, request.GET.get("edit", ""))
    form = AddressForm(request, project, before)
    typed = form.address() if form.is_valid() else None
    if typed:
        save_address(request, member, typed)
        messages.success(request, "Saved.")
        return redirect(request.path)

    search = request.GET.get("q", "")[:200]
    retired = "retired" in request.GET
    page = page_of(
        request, _matching(project.addresses.filter(retired=retired), search).prefetch_related("sensitive_times")
    )
    terms = project.terms
    rows = []
    for found in page:
        receiver = found.receiver
        rows.append({"address": found, "facts": facts_in_words(terms, receiver), "placed": bool(receiver.point)})
    context = {
        "member": member,
        "form": form,
        "page": page,
        "rows": rows,
        "search": search,
        "retired": retired,
        "in_use_count": project.addresses.filter(retired=False).count(),
        "retired_count": project.addresses.filter(retired=True).count(),
    }
    return render(request, "projects/addresses/list.html", context)


def _named(project: Project, name: str) -> Address | None:
    if not name.strip():
        return None
    namesakes = project.addresses.filter(retired=False, key=formatting.address_key(name))
    return namesakes.filter(name=name).first() or namesakes.first()


def _matching(rows: QuerySet[Address], search: str) -> QuerySet[Address]:
    """Both sides are folded here, because SQLite ignores the case of ASCII letters alone."""
    as_typed = Q()
    for word in formatting.searchable(search).split()[:12]:
        as_typed &= Q(search_text__contains=word)
    if not as_typed:
        return rows
    return rows.filter(as_typed | Q(key__contains=formatting.address_key(search)))


def _set_retired(request: HttpRequest, member: Member, address: Address, *, retired: bool) -> None:
    in_use = member.project.addresses.filter(retired=False).exclude(pk=address.pk)
    if not retired and in_use.count() >= MAX_ADDRESSES:
        messages.error(request, FULL)
        return
    address.retired = retired
    save_address(request, member, address)
    messages.success(request, f"Retired {address}." if retired else f"{address} is in use again.")


@login_required
@transaction.atomic
def address(request: HttpRequest, project_id: UUID, address_id: UUID) -> HttpResponse:
    member = access.member_of(request, project_id, (Role.MANAGER,), lock=request.method == "POST")
    found = get_object_or_404(member.project.addresses.all(), pk=address_id)
    if "retire" in request.POST or "restore" in request.POST:
        _set_retired(request, member, found, retired="retire" in request.POST)
        return redirect("addresses", project_id)
    if "remove_time" in request.POST:
        for sensitive_time in found.sensitive_times.all():
            if str(sensitive_time.pk) == request.POST["remove_time"]:
                sensitive_time.delete()
        return redirect(f"{request.path}#times")

    adding_time = "add_time" in request.POST
    time_form = SensitiveTimeForm(request.POST if adding_time else None)
    if time_form.is_valid():
        time_form.add_to(found)
        return redirect(f"{request.path}#times")
    form = AddressForm(request, member.project, found, posted=not adding_time)
    typed = form.address() if form.is_valid() else None
    if typed:
        save_address(request, member, typed)
        messages.success(request, "Saved.")
        return redirect(request.path)
    context = {"member": member, "address": found, "form": form, "time_form": time_form}
    return render(request, "projects/addresses/address.html", context)
