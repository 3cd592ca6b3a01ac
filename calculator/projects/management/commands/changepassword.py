"""People sign in by email address. Their usernames are made up for them, and nobody sees one."""

from argparse import ArgumentParser
from typing import Any

from allauth.account.utils import filter_users_by_email
from django.contrib.auth.management.commands import changepassword
from django.contrib.auth.models import User
from django.core.management import CommandError
from django.db import DEFAULT_DB_ALIAS
from django.db.models import Q


class Command(changepassword.Command):
    help = "Change the password of the account that has this email address."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("account", metavar="EMAIL")
        parser.add_argument("--database", default=DEFAULT_DB_ALIAS, choices=[DEFAULT_DB_ALIAS])

    def handle(self, *args: Any, **options: Any) -> str:
        user = _account(options["account"].strip())
        self.stdout.write(f"This is the account of {user.email or user.username}.")
        return str(super().handle(username=user.username, database=options["database"]))


def _account(text: str) -> User:
    """A username still serves, unless it could be taken for the start of another account's address."""
    users: list[User] = filter_users_by_email(text)
    if not users and User.objects.filter(username=text).exists():
        users = list(User.objects.filter(Q(username=text) | Q(email__istartswith=f"{text}@")))
    if not users:
        raise CommandError(f"No account has the email address {text}.")
    if len(users) > 1:
        addresses = ", ".join(sorted(user.email or user.username for user in users))
        raise CommandError(f"{text} could be any of {addresses}. Give the whole email address.")
    return users[0]
