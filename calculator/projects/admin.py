"""Django's pages for accounts, without the widgets that a screen reader cannot use."""

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, User

admin.site.unregister([User, Group])
admin.site.register(User, auth_admin.UserAdmin, filter_horizontal=(), readonly_fields=("last_login", "date_joined"))
admin.site.register(Group, auth_admin.GroupAdmin, filter_horizontal=())
