"""Every route is opened here and passes axe at both widths, or is listed with the reason why it is not."""

from collections import defaultdict
from uuid import uuid4

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.account.utils import user_pk_to_url_str
from django.contrib.auth.models import User
from django.template.loader import render_to_string
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from playwright.sync_api import expect

from tests.browser.driving import check_both_widths
from tests.releases.whole_project import whole_project
from tests.tabs import Tab
from tests.teams import person

PROJECT = "/projects/{project}/"
PAGES = {
    "nobody": [
        "/accounts/login/",
        "/accounts/signup/",
        "/accounts/inactive/",
        "/accounts/password/reset/",
        "/accounts/password/reset/done/",
        "/accounts/password/reset/key/{user}-{reset_key}/",
        "/accounts/password/reset/key/done/",
        "/accounts/confirm-email/",
        "/accounts/confirm-email/{email_key}/",
        "/invitations/{invitation}/",
        "/check/{link}/",
        "/crew/{crew}/",
    ],
    "contractor": [
        "/account/",
        "/accounts/logout/",
        "/accounts/email/",
        "/accounts/password/change/",
        "/accounts/reauthenticate/",
        "/sheets/{sheet}/places",
        "/sheets/{sheet}/import",
        "/schedules/new?sheet={sheet}",
        "/schedules/{draft}/",
        "/schedules/{accepted}/nights",
        PROJECT + "monitoring/survey",
        PROJECT + "monitoring/readings/1/correct",
        PROJECT + "complaints/new",
    ],
    "manager": [
        "/projects/",
        PROJECT + "terms",
        PROJECT + "screening",
        PROJECT + "addresses",
        PROJECT + "addresses/upload",
        PROJECT + "addresses/{address}",
        PROJECT + "people",
        PROJECT + "equipment",
        PROJECT + "history",
        PROJECT + "programme/respite",
        PROJECT + "typical-activities",
        PROJECT + "management-plan",
        PROJECT + "management-plan/sections/works",
        PROJECT + "monitoring/kits",
        PROJECT + "monitoring/import",
        PROJECT + "monitoring/readings/1",
        PROJECT + "complaints/1",
        PROJECT + "complaints/deadline",
        PROJECT + "complaints/import",
    ],
    "council": [
        "/schedules/{accepted}/2/",
        PROJECT + "management-plan/versions/1",
        PROJECT + "monitoring",
        PROJECT + "complaints",
        PROJECT + "monthly",
    ],
    "administrator": [
        "/admin/",
        "/admin/equipment_library/equipment/?q=hiab",
        "/admin/equipment_library/equipment/add/",
        "/admin/auth/user/",
        "/admin/auth/user/add/",
        "/admin/auth/user/{user_id}/change/",
        "/admin/auth/group/add/",
        "/admin/account/emailaddress/",
        "/admin/account/emailaddress/add/",
    ],
}
REGISTERS = {
    "monitoring/import": "Date,Time,Address,LAeq\n17/3/2026,22:00,1 Test Road,58",
    "complaints/import": "Date,Address,Details\n17/3/2026,1 Test Road,A hum.",
}
# test_accessibility.py has the 404 page.
ERROR_TEMPLATES = ("400.html", "403.html", "403_csrf.html", "429.html", "500.html")

# These hold a route's name, or its pattern if it has no name or shares one.
CHECKED_IN = {
    "test_accessibility.py": ("home", "sheet", "recent", "method", "other_methods", "conformance", "library", "entry"),
    "test_import.py": ("preview",),
    "test_whole_street.py": ("places_preview", "street"),
    "test_home.py": ("project",),
    "test_programme.py": ("programme", "programme_night", "programme_address"),
    "test_meter_pages.py": (
        "log_upload", "log_preview", "log", "new_vibration", "vibration_reading", "condition_surveys",
    ),
}  # fmt: skip
NOT_OPENED = {
    "A download": (
        "export", "letters", "plan_picture", "register_csv", "draft_report", "draft_picture", "crew_pdf",
        "monthly_file", "programme_export", "monitoring_export", "attachment", "complaints_export",
        "management_plan_file", "management_plan_picture", "plan_version_file", "plan_version_picture",
        "project_record", "schedules/<uuid:schedule_id>/<int:number>/<part>", "check/<slug:token>/<int:number>/<part>",
    ),
    "Takes a post, and shows no page of its own": (
        "plan_upload", "agree", "decline", "schedule_blank", "step", "change_link", "schedule_copy", "complaint_erase",
        "letter_drop", "management_plan_issue",
    ),
    "Leads to a page that is checked": ("new", "example", "neighbours", "briefing"),
    "Part of a page that is checked": ("search", "advice", "this_week", "survey_verdict"),
    "JSON": ("waiting", "api/v1/calculate", "api/v1/equipment"),
    "Our own route has the same address": ("account_reset_password",),
    "Every account has a password, and sign-in codes are off": (
        "account_set_password", "account_confirm_login_code", "account_request_reauthentication_code",
        "account_confirm_reauthentication_code",
    ),
}  # fmt: skip


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if not isinstance(pattern, URLResolver):
            yield pattern.name or route
        elif pattern.namespace == "admin":
            yield "admin"
        else:
            yield from routes(pattern.url_patterns, route)


def test_every_route_is_checked_or_has_a_reason():
    any_ids = defaultdict(uuid4, user="1")
    listed = []
    for paths in PAGES.values():
        for path in paths:
            match = resolve(path.format_map(any_ids).partition("?")[0])
            listed.append(match.namespace or match.url_name or match.route)
    for names in (*CHECKED_IN.values(), *NOT_OPENED.values()):
        listed += names
    assert set(listed) == set(routes(get_resolver().url_patterns))


def ids_in(team):
    project = team.project
    accepted = project.schedules.get(number=1)
    user = User.objects.create_user("new@example.com", "new@example.com", "a forgotten password")
    email = EmailAddress.objects.create(user=user, email=user.email)
    contractor = team.contractor.user
    EmailAddress.objects.create(user=contractor, email=contractor.email, verified=True, primary=True)
    return {
        "project": project.pk,
        "address": project.addresses.get(name="1 Test Road").pk,
        "accepted": accepted.pk,
        "draft": project.schedules.get(number=3).pk,
        "link": accepted.link_token,
        "crew": team.manager.get(f"{accepted.get_absolute_url()}briefing").url.split("/")[2],
        "invitation": project.invitations.get().token,
        "sheet": Tab(team.contractor).type("doc.title", "Paving").id,
        "user": user_pk_to_url_str(user),
        "user_id": user.pk,
        "reset_key": default_token_generator.make_token(user),
        "email_key": EmailConfirmationHMAC(email).key,
    }


def faults_of(page):
    """With everything unfolded, since axe passes over what is hidden."""
    page.evaluate("for (const fold of document.querySelectorAll('details:not(.menu)')) fold.open = true")
    try:
        check_both_widths(page)
    except AssertionError as fault:
        return [f"{page.url}\n{fault}"]
    return []


def become(page, live_server, client):
    page.context.clear_cookies()
    for name, cookie in client.cookies.items():
        page.context.add_cookies([{"name": name, "value": cookie.value, "url": live_server.url}])


def test_every_page_passes_axe(page, live_server, settings):
    team = whole_project()
    team.administrator = person("administrator")
    User.objects.filter(pk=team.administrator.user.pk).update(is_staff=True, is_superuser=True)
    ids = ids_in(team)
    faults = []
    for role, paths in PAGES.items():
        become(page, live_server, getattr(team, role, Client()))
        for path in paths:
            address = path.format_map(ids)
            assert page.goto(address).ok, address
            assert resolve(page.evaluate("location.pathname")).route == resolve(address.partition("?")[0]).route
            faults += faults_of(page)

    become(page, live_server, team.manager)
    for path, text in REGISTERS.items():
        page.goto(team.url + path)
        page.locator("[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": text.encode()})
        page.get_by_role("button", name="Preview").click()
        expect(page.get_by_role("button", name="Import 1 ")).to_be_visible()
        page.wait_for_load_state()
        faults += faults_of(page)

    # Above, with no mail server, the first of these said whom to ask instead.
    settings.SENDS_MAIL = True
    for address in ("/accounts/password/reset/", "/invitations/expired/"):
        page.goto(address)
        faults += faults_of(page)

    for template in ERROR_TEMPLATES:
        html = render_to_string(template, {"cause": "There were too many requests."})
        page.route("/failing", lambda route, _, html=html: route.fulfill(body=html, content_type="text/html"))
        page.goto("/failing")
        faults += faults_of(page)
    assert not faults, "\n".join(faults)
