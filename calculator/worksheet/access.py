"""Who may edit a sheet: with no account, the browser that started it. Anyone with its address may read it."""

import hashlib
import re
import secrets

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from calculator.worksheet.models import Sheet

_COOKIE = "worksnoise_browser"
# The longest that browsers allow. Each visit renews it.
_COOKIE_AGE_S = 400 * 24 * 3600


def _token(request: HttpRequest) -> str:
    """The browser's secret. One is made for a browser that has none."""
    if not re.fullmatch(r"[\w-]{43}", request.COOKIES.get(_COOKIE, ""), re.ASCII):
        request.COOKIES[_COOKIE] = secrets.token_urlsafe(32)
    return request.COOKIES[_COOKIE]


def browser_key(request: HttpRequest) -> str:
    """What a sheet stores as its owner. It is a hash, so that a copy of the database lets nobody edit."""
    return hashlib.sha256(_token(request).encode()).hexdigest()


def remember_browser(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    response.set_cookie(
        _COOKIE, _token(request), _COOKIE_AGE_S, secure=settings.SESSION_COOKIE_SECURE, httponly=True, samesite="Lax"
    )
    return response


def may_edit(request: HttpRequest, sheet: Sheet) -> bool:
    if sheet.overrides.name:
        return sheet.overrides.may_edit
    return not sheet.frozen and secrets.compare_digest(sheet.owner, browser_key(request))
