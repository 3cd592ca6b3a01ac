from django.urls import path

from calculator.projects.equipment import views

urlpatterns = [
    path("projects/<uuid:project_id>/equipment", views.measurements, name="measurements"),
]
