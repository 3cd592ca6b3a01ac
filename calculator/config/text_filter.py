"""Passes a request's text through the filter before any view reads it. Django itself cleans the names of files."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, QueryDict
from django.utils.deprecation import MiddlewareMixin

from calculator.storable import storable


class TextFilterMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_arguments: Any) -> None:
        if storable(request.path) != request.path:
            raise Http404
        request.GET = _filtered(request.GET)  # type: ignore[assignment]
        # The API reads its own body, which is no form whatever its Content-Type says.
        if not getattr(view, "csrf_exempt", False):
            request.POST = _filtered(request.POST)  # type: ignore[assignment]


def _filtered(fields: QueryDict) -> QueryDict:
    filtered = QueryDict(mutable=True)
    for name, texts in fields.lists():
        # A password is only ever hashed, and must match as it was first typed.
        if "password" not in name:
            texts = [storable(text) for text in texts]
        filtered.setlist(storable(name), texts)
    return filtered
