from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest

_PAGE_SIZE = 50


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> "Page[Any]":
    """The page of a long list that the request asks for."""
    return Paginator(rows, _PAGE_SIZE).get_page(request.GET.get("page"))
