import tempfile
from contextlib import ExitStack
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculator.projects import access
from calculator.projects.models import Role
from calculator.projects.record.writing import write_record
from calculator.worksheet.large_jobs.marking import large_job


@large_job
@never_cache
@require_safe
@login_required
def record(request: HttpRequest, project_id: UUID) -> HttpResponseBase:
    manager = access.member_of(request, project_id, (Role.MANAGER,))
    try:
        with ExitStack() as on_failure:
            file = on_failure.enter_context(tempfile.TemporaryFile())
            write_record(manager, file)
            file.seek(0)
            # The response closes the file, and that deletes it.
            on_failure.pop_all()
    except OSError as error:
        cause = error.strerror or error
        messages.error(request, f"The server could not write the record ({cause}). Tell whoever runs this site.")
        return redirect("history", project_id)
    name = f"{slugify(manager.project.name)[:80] or 'project'}-record-{timezone.localdate()}.zip"
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/zip")
