from django.urls import path

from calculator.projects.overview import views

urlpatterns = [
    path("projects/", views.projects, name="projects"),
    path("projects/<uuid:project_id>/history", views.history, name="history"),
]
