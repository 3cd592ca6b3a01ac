"""The JSON API. It stores nothing, so it needs no account and no CSRF token."""

from collections.abc import Iterable

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from calculator.assessment import Document, InvalidDocumentError, Problem, assess
from calculator.assessment.document.size_limits import MAX_FILE_BYTES
from calculator.exchange.exporting.document_json import read_json
from calculator.exchange.exporting.result_json import result_data
from calculator.worksheet.large_jobs.marking import hand_over_if
from equipment_library.stored import stored_catalogue

_MOST_RESULTS = 2000
# Beyond these, a result takes over a tenth of a second. A pair is a row at a neighbour.
_LARGE_BYTES = 20_000
_LARGE_PAIRS = 200
_LARGE_ACTIVITY_COUNT = 5


@csrf_exempt
@require_POST
def calculate(request: HttpRequest) -> JsonResponse:
    if "Transfer-Encoding" in request.headers and not request.META.get("CONTENT_LENGTH"):
        return _refusal([Problem((), "Send the document with a Content-Length header, and not in chunks.")], 411)
    try:
        if len(request.body) > MAX_FILE_BYTES:
            raise RequestDataTooBig
        hand_over_if(request, len(request.body) > _LARGE_BYTES)
        document = read_json(request.body)
        hand_over_if(request, _is_large(document))
        result = assess(document, stored_catalogue())
        return JsonResponse(result_data(result))
    except RequestDataTooBig:
        return _refusal([Problem((), f"The document is larger than the limit of {MAX_FILE_BYTES >> 20} MB.")], 413)
    except InvalidDocumentError as error:
        return _refusal(error.problems)


def _is_large(document: Document) -> bool:
    row_count = 0
    for activity in document.activities:
        row_count += max(1, len(activity.items) + len(activity.vibration))
    return row_count * len(document.receivers) > _LARGE_PAIRS or len(document.activities) > _LARGE_ACTIVITY_COUNT


@require_safe
def equipment(request: HttpRequest) -> JsonResponse:
    limit = request.GET.get("limit") or "20"
    if not (limit.isdecimal() and len(limit) < 9 and int(limit) > 0):
        return _refusal([Problem(("limit",), f"Give a whole number from 1. At most {_MOST_RESULTS:,} are returned.")])
    found = stored_catalogue().look_up(request.GET.get("q", "")[:200])
    return JsonResponse(found.data(min(int(limit), _MOST_RESULTS)))


def _refusal(problems: Iterable[Problem], status: int = 422) -> JsonResponse:
    errors = [{"field": problem.field, "message": problem.message} for problem in problems]
    return JsonResponse({"errors": errors}, status=status)
