from django.urls import path

from calculator.projects.addresses import views

urlpatterns = [
    path("projects/<uuid:project_id>/neighbours", views.neighbours, name="neighbours"),
]
