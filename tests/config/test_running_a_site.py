import smtplib

import pytest
from django.core import mail as django_mail
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from calculator.config import environment
from calculator.projects import mail
from calculator.worksheet.rate_limits import client_address
from tests.tabs import text_of
from tests.teams import Team


def test_sqlite_puts_each_commit_on_disk(db):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL does so by default")
    with connection.cursor() as cursor:
        # SQLite's manual numbers FULL as 2.
        assert cursor.execute("PRAGMA synchronous").fetchone() == (2,)


@pytest.mark.parametrize(
    ("url", "sender", "words"),
    [
        ("smtp://user:se/cret@mail.example.com", "a@example.com", "%2F"),
        ("smtp://user:12#cret@mail.example.com", "a@example.com", "%23"),
        ("smtp://user:secret@mail.example.com", "Roads, North <a@example.com>", "quotes"),
    ],
)
def test_mail_settings_that_cannot_work_are_named(monkeypatch, url, sender, words):
    monkeypatch.setenv("WORKSNOISE_SMTP_URL", url)
    monkeypatch.setenv("WORKSNOISE_MAIL_FROM", sender)
    with pytest.raises(ImproperlyConfigured, match=words) as refusal:
        environment.mail_settings()
    assert "cret" not in str(refusal.value)


def test_the_advised_mail_settings_work(monkeypatch):
    monkeypatch.setenv("WORKSNOISE_SMTP_URL", "smtp://user:se%2Fc%23ret@mail.example.com")
    monkeypatch.setenv("WORKSNOISE_MAIL_FROM", '"Roads, North" <a@example.com>')
    assert environment.mail_settings()["EMAIL_HOST_PASSWORD"] == "se/c#ret"


@pytest.mark.parametrize(
    ("error", "tried", "unsent"), [(smtplib.SMTPRecipientsRefused({}), 2, 1), (TimeoutError(), 1, 2)]
)
def test_one_failed_email_loses_no_other_unseen(library, settings, monkeypatch, error, tried, unsent):
    team = Team()
    settings.SENDS_MAIL = True
    recipients = []

    def fail_once(subject, body, sender, to):
        recipients.append(to)
        if len(recipients) == 1:
            raise error
        django_mail.send_mail(subject, body, sender, to)

    monkeypatch.setattr(mail, "send_mail", fail_once)
    request = team.contractor.get(team.url).wsgi_request
    event = team.member(team.contractor).record("made a test change")
    mail.tell(request, team.project.members.all(), event, "/")
    assert (len(recipients), len(django_mail.outbox)) == (tried, 2 - unsent)
    assert text_of(team.manager.get(f"{team.url}history")).count("could not email") == unsent


@pytest.mark.parametrize(
    ("hop", "expected"),
    [("192.0.2.1:5678", "192.0.2.1"), ("[2001:db8::1]:5678", "2001:db8::/64"), ("2001:db8::1", "2001:db8::/64")],
)
def test_a_proxy_may_add_the_clients_port(rf, settings, hop, expected):
    settings.TRUSTED_PROXIES = 1
    assert client_address(rf.get("/", headers={"X-Forwarded-For": hop})) == expected


def test_a_refused_form_is_logged_with_its_cause(library, client, caplog):
    client.handler.enforce_csrf_checks = True
    assert client.post("/accounts/login/", headers={"Origin": "https://noise.example.com"}).status_code == 403
    assert "Origin checking failed" in caplog.text


def test_a_chunked_document_is_asked_for_its_length(client):
    response = client.generic("POST", "/api/v1/calculate", headers={"Transfer-Encoding": "chunked"})
    assert response.status_code == 411
