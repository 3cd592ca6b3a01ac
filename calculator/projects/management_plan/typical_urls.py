from django.urls import path

from calculator.projects.management_plan import typical_views

urlpatterns = [
    path("projects/<uuid:project_id>/typical-activities", typical_views.activities, name="typical_activities"),
]
