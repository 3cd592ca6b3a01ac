import smtplib

import ifaddr
import pytest
from django.contrib.auth.models import User
from django.core import mail as django_mail
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from django.db import connection
from django.http.request import validate_host

from calculator.config import environment
from calculator.config.serve import own_names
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


def test_a_monitor_may_ask_by_the_containers_address(db, client, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/healthz", HTTP_HOST="172.18.0.3:8000").content == b"ok\n"
    assert client.get("/", HTTP_HOST="172.18.0.3:8000").status_code == 400


def test_the_office_is_served_when_the_machines_name_leads_to_loopback(monkeypatch):
    office = ifaddr.Adapter(
        "eth0", "eth0", [ifaddr.IP("192.0.2.7", 24, "eth0"), ifaddr.IP(("2001:db8::7", 0, 0), 64, "eth0")]
    )
    monkeypatch.setattr("socket.gethostname", lambda: "site-office")
    monkeypatch.setattr("socket.gethostbyname_ex", lambda name: (name, [], ["127.0.1.1"]))
    monkeypatch.setattr("ifaddr.get_adapters", lambda: [office])
    for host in ("192.0.2.7", "[2001:db8::7]", "site-office", "site-office.local"):
        assert validate_host(host, own_names())
    assert not validate_host("elsewhere.example.com", own_names())


@pytest.fixture
def namesakes(db, monkeypatch):
    """With the usernames that signing up gives them."""
    monkeypatch.setattr("getpass.getpass", lambda prompt: "a long new password")
    for username, email in (("site", "site@example.com"), ("site2", "site@example.org"), ("lab", "lab@example.org")):
        User.objects.create_user(username, email, "a long old password")


def with_new_password():
    return [user.email for user in User.objects.all() if user.check_password("a long new password")]


@pytest.mark.parametrize(("given", "changed"), [("Site@example.org", "site@example.org"), ("lab", "lab@example.org")])
def test_a_password_is_reset_by_email_address(namesakes, given, changed):
    call_command("changepassword", given)
    assert with_new_password() == [changed]


@pytest.mark.parametrize(
    ("given", "words"),
    [("site", "could be any of site@example.com, site@example.org"), ("site@example.net", "No account has")],
)
def test_no_password_is_reset_on_a_guess(namesakes, given, words):
    with pytest.raises(CommandError, match=words):
        call_command("changepassword", given)
    assert with_new_password() == []


def test_an_administrator_needs_an_address_of_their_own(namesakes, client, monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", "a long new password")
    for email, words in (("", "Give one with --email"), ("SITE@example.com", "already has an account")):
        with pytest.raises(CommandError, match=words):
            call_command("createsuperuser", interactive=False, username="admin", email=email)
    call_command("createsuperuser", interactive=False, email="Admin@example.com")
    client.post("/accounts/login/", {"login": "admin@example.com", "password": "a long new password"})
    assert client.get("/admin/").status_code == 200
