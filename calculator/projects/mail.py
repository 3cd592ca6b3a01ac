"""Telling people that something waits for them. A failure to send never undoes or stops anything."""

import logging
from collections.abc import Iterable
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.core.mail import send_mail
from django.http import HttpRequest

from calculator.projects.models import Event, Member

_log = logging.getLogger(__name__)


def tell(request: HttpRequest, members: Iterable[Member], event: Event, path: str) -> None:
    """Mail the event to each member but the one who caused it, with a link to `path`."""
    if not settings.SENDS_MAIL:
        return
    about = event.schedule or event.project
    subject = " ".join(f"WorksNoise: {about}".split())
    paragraphs = [str(about), f"{event}."]
    if event.comment:
        paragraphs.append(event.comment)
    paragraphs.append(request.build_absolute_uri(path))
    body = "\n\n".join(paragraphs)

    server_answers = True
    for member in members:
        if member.user == request.user:
            continue
        if server_answers:
            try:
                # One at a time, so that an address that is refused does not lose the others theirs.
                send_mail(subject, body, None, [member.user.email])
                continue
            except (OSError, ValueError) as error:
                _log.warning("Mail could not be sent: %s", error)
                # Waiting again for each of the rest would hold up the page.
                server_answers = not isinstance(error, TimeoutError) and not isinstance(error.__context__, TimeoutError)
        _report_unsent(request, member, event)


def _report_unsent(request: HttpRequest, member: Member, event: Event) -> None:
    """To whoever acted, and in the history for the manager."""
    messages.warning(request, f"The email to {member} could not be sent. Tell them another way.")
    member.project.events.create(
        schedule=event.schedule,
        revision_number=event.revision_number,
        who="WorksNoise",
        what=f"could not email {member}",
        comment=f"They were not told that {event}.",
    )


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        try:
            super().send_mail(template_prefix, email, context)
        except OSError as error:
            _log.warning("Mail could not be sent: %s", error)
