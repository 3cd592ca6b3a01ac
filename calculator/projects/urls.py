from django.urls import include, path

urlpatterns = [
    path("", include("calculator.projects.overview.urls")),
    path("", include("calculator.projects.team.urls")),
    path("", include("calculator.projects.terms.urls")),
    path("", include("calculator.projects.addresses.urls")),
    path("", include("calculator.projects.equipment.urls")),
    path("", include("calculator.projects.screening.urls")),
    path("", include("calculator.projects.schedules.urls")),
    path("", include("calculator.projects.monitoring.log_urls")),
    path("", include("calculator.projects.programme.urls")),
    path("", include("calculator.projects.monitoring.urls")),
    path("", include("calculator.projects.complaints.urls")),
    path("", include("calculator.projects.management_plan.typical_urls")),
    path("", include("calculator.projects.management_plan.urls")),
    path("", include("calculator.projects.record.urls")),
]
