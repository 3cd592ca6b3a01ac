from django.urls import path

from calculator.projects.record import views

urlpatterns = [
    path("projects/<uuid:project_id>/record.zip", views.record, name="project_record"),
]
