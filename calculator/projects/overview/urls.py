from django.urls import path

from calculator.projects.overview import views

urlpatterns = [
    path("projects/", views.projects, name="projects"),
    path("projects/<uuid:project_id>/", views.home, name="project"),
    path("projects/<uuid:project_id>/this-week", views.this_week, name="this_week"),
    path("projects/<uuid:project_id>/history", views.history, name="history"),
    path("projects/<uuid:project_id>/monthly", views.monthly, name="monthly"),
    path("projects/<uuid:project_id>/monthly.<slug:ending>", views.monthly_file, name="monthly_file"),
]
