from django.urls import path

from calculator.projects.management_plan import version_views, views

_PLAN = "projects/<uuid:project_id>/management-plan"

urlpatterns = [
    path(_PLAN, views.plan_page, name="management_plan"),
    path(f"{_PLAN}.<slug:ending>", views.plan_file, name="management_plan_file"),
    path(f"{_PLAN}/picture.<slug:name>", views.picture, name="management_plan_picture"),
    path(f"{_PLAN}/sections/<slug:key>", views.section_page, name="management_plan_section"),
    path(f"{_PLAN}/issue", views.issue, name="management_plan_issue"),
    path(f"{_PLAN}/versions/<int:number>", version_views.version_page, name="plan_version"),
    path(f"{_PLAN}/versions/<int:number>.<slug:ending>", version_views.version_file, name="plan_version_file"),
    path(f"{_PLAN}/versions/<int:number>/picture.<slug:name>", version_views.picture, name="plan_version_picture"),
]
