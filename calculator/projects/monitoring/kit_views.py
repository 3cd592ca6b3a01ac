"""The register of meter kits, and the project's monitoring settings."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from calculator.assessment import formatting
from calculator.projects import access
from calculator.projects.models import Member
from calculator.projects.monitoring.forms import CertificateForm, KitForm, SettingsForm
from calculator.projects.monitoring.kits import kit_on, settings_of
from calculator.projects.monitoring_models import Attachment, Certificate


@login_required
@transaction.atomic
def kits(request: HttpRequest, project_id: UUID) -> HttpResponse:
    member = access.reader_or_manager(request, project_id)
    own_kits = member.project.kits.all()
    step = request.POST.get("do")
    settings = settings_of(member.project)
    shown = {}
    for name in SettingsForm.base_fields:
        value = getattr(settings, name)
        shown[name] = "" if value is None else formatting.plain(value)
    kit_form = KitForm(request.POST if step == "kit" else None)
    posted = (request.POST, request.FILES) if step == "certificate" else ()
    certificate_form = CertificateForm(own_kits.filter(retired=False), *posted)
    settings_form = SettingsForm(request.POST if step == "settings" else None, initial=shown)

    done = "Saved."
    if "retire" in request.POST:
        _retire(member, request.POST.get("retire", ""))
        done = "The kit is retired."
    elif "remove" in request.POST:
        _remove_certificate(member, request.POST.get("remove", ""))
        done = "The certificate is removed."
    elif kit_form.is_valid():
        kit, is_new = member.project.kits.get_or_create(retired=False, **kit_form.cleaned_data)
        if is_new:
            member.record(f"added the meter kit {kit}")
    elif certificate_form.is_valid():
        file = certificate_form.cleaned_data.pop("file")
        attachment = Attachment.keep(member, file) if file else None
        certificate = Certificate.objects.create(attachment=attachment, **certificate_form.cleaned_data)
        member.record(f"added a certificate to {certificate.kit}", str(certificate))
    elif settings_form.is_valid():
        changes = []
        for name, value in settings_form.cleaned_data.items():
            setattr(settings, name, value)
            changes.append(f"{settings_form[name].label}: {'not set' if value is None else formatting.plain(value)}")
        settings.save()
        member.record("changed the monitoring settings", "\n".join(changes))
    else:
        context = {
            "member": member,
            "kits": [(kit, kit_on(kit, timezone.localdate())[1]) for kit in own_kits],
            "kit_form": kit_form,
            "certificate_form": certificate_form,
            "settings_form": settings_form,
        }
        return render(request, "projects/monitoring/kits.html", context)
    messages.success(request, done)
    return redirect(request.path)


def _retire(member: Member, posted_id: str) -> None:
    for kit in member.project.kits.all():
        if str(kit.pk) == posted_id:
            if not kit.retired:
                kit.retired = True
                kit.save()
                member.record(f"retired the meter kit {kit}")
            return
    raise Http404


def _remove_certificate(member: Member, posted_id: str) -> None:
    """A mistyped date would vouch for a meter that has lapsed. Readings keep the kit as it was."""
    for certificate in Certificate.objects.filter(kit__project=member.project):
        if str(certificate.pk) == posted_id:
            member.record(f"removed a certificate from {certificate.kit}", str(certificate))
            certificate.delete()
