from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.urls import include, path

admin.site.site_header = admin.site.site_title = "WorksNoise administration"

# So that administrators meet the same limit on failed sign-ins as everyone else.
admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

urlpatterns = [
    path("", include("calculator.worksheet.urls")),
    path("", include("calculator.projects.urls")),
    path("accounts/", include("allauth.urls")),
    path("library/", include("equipment_library.urls")),
    path("admin/", admin.site.urls),
]
