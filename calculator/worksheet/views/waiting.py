"""How far the job has got that this browser is waiting for."""

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.worksheet.large_jobs import notices


@require_safe
@never_cache
def notice(request: HttpRequest) -> JsonResponse:
    step = notices.current(request)
    return JsonResponse(step._asdict() if step else {})
