"""Telling people that something waits for them. A failure to send never undoes or stops anything."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.core.mail import send_mass_mail
from django.http import HttpRequest

from calculator.projects.models import Event, Member

_log = logging.getLogger(__name__)


@contextmanager
def _logging_failure() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        _log.warning("Mail could not be sent: %s", error)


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

    mails = []
    for member in members:
        if member.user != request.user:
            mails.append((subject, body, None, [member.user.email]))
    with _logging_failure():
        send_mass_mail(mails)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        with _logging_failure():
            super().send_mail(template_prefix, email, context)
