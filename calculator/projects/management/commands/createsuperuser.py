"""Django's own command allows an administrator with no email address, who could never sign in here."""

import os
import sys
from typing import Any

from allauth.account.utils import filter_users_by_email
from django.contrib.auth.management.commands import createsuperuser
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.core.validators import validate_email


class Command(createsuperuser.Command):
    help = "Make an administrator, who signs in by email address."

    def handle(self, *args: Any, **options: Any) -> None:
        email = options["email"] or os.environ.get("DJANGO_SUPERUSER_EMAIL", "")
        if not email and options["interactive"] and sys.stdin.isatty():
            email = input("Email address: ")
        email = email.strip().lower()
        try:
            validate_email(email)
        except ValidationError:
            raise CommandError("An administrator signs in by email address. Give one with --email.") from None
        if filter_users_by_email(email):
            raise CommandError(f"{email} already has an account. Give another address.")
        username = options["username"] or os.environ.get("DJANGO_SUPERUSER_USERNAME") or email
        super().handle(*args, **{**options, "email": email, "username": username})
