"""Rate limits on anonymous writes. They are counted in the database, so every process shares them."""

import ipaddress
import time

from django.conf import settings
from django.db.models import F
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from calculator.worksheet.models import Sheet, Tally


class TooOftenError(Exception):
    """The message says what was done too often."""

    def __init__(self, message: str, retry_s: int) -> None:
        super().__init__(message)
        self.retry_s = retry_s


def _without_port(hop: str) -> str:
    """Some proxies write 192.0.2.1:5678 or [2001:db8::1]:5678."""
    if hop.startswith("["):
        return hop[1:].partition("]")[0]
    if hop.count(":") == 1:
        return hop.partition(":")[0]
    return hop


def client_address(request: HttpRequest) -> str:
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    hops.append(request.META.get("REMOTE_ADDR", ""))
    # Each trusted proxy adds one hop at the end. The client can write anything before those.
    client_index = max(0, len(hops) - 1 - settings.TRUSTED_PROXIES)
    try:
        address = ipaddress.ip_address(_without_port(hops[client_index].strip()))
    except ValueError:
        return str(hops[-1])
    # One subscriber holds a whole /64 of IPv6 addresses.
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((address, 64), strict=False))
    return str(address)


def count_creation(request: HttpRequest) -> None:
    """Count a new sheet or an upload against the client's address."""
    hour = int(time.time() // 3600)
    most = settings.NEW_SHEETS_PER_ADDRESS_PER_HOUR
    tally, created = Tally.objects.get_or_create(key=f"{hour} {client_address(request)}", defaults={"hour": hour})
    if created:
        Tally.objects.filter(hour__lt=hour).delete()
    counted = Tally.objects.filter(pk=tally.pk, count__lt=most).update(count=F("count") + 1)
    if not counted:
        raise TooOftenError(
            f"This address has made {most} sheets or uploads in an hour, which is the limit. Try again later.",
            3600 - int(time.time()) % 3600,
        )


def count_edit(sheet: Sheet) -> None:
    """Counted on the sheet's own row, so that a keystroke costs no further query."""
    now = timezone.now()
    same_minute = now.timestamp() // 60 == sheet.changed_at.timestamp() // 60
    if same_minute:
        sheet.edits_this_minute += 1
    else:
        sheet.edits_this_minute = 1
    sheet.changed_at = now
    if sheet.edits_this_minute > settings.EDITS_PER_SHEET_PER_MINUTE:
        raise TooOftenError("This sheet is being changed faster than anyone types. Saving resumes in a minute.", 60)


def refusal(request: HttpRequest, cause: str, status: int) -> HttpResponse:
    """JSON for a program, plain text for the page's script, and a page for anyone else."""
    if request.path_info.startswith("/api/"):
        return JsonResponse({"errors": [{"field": "", "message": cause}]}, status=status)
    if "HX-Request" in request.headers or "edits" in request.POST:
        return HttpResponse(cause, "text/plain; charset=utf-8", status=status)
    return render(request, "429.html", {"cause": cause}, status=status)


def too_often(request: HttpRequest, error: TooOftenError) -> HttpResponse:
    response = refusal(request, str(error), status=429)
    response["Retry-After"] = error.retry_s
    return response


class RateLimitMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return too_often(request, error) if isinstance(error, TooOftenError) else None
