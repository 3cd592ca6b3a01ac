from django.urls import path

from calculator.projects.terms import views

urlpatterns = [
    path("projects/<uuid:project_id>/terms", views.terms, name="terms"),
    path("projects/<uuid:project_id>/agree", views.agree, name="agree"),
    path("projects/<uuid:project_id>/decline", views.decline, name="decline"),
]
