from django.urls import path

from calculator.projects.screening import views

urlpatterns = [
    path("projects/<uuid:project_id>/screening", views.screening, name="screening"),
]
