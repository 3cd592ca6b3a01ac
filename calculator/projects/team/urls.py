from django.urls import path

from calculator.projects.team import views

urlpatterns = [
    path("account/", views.account, name="account"),
    path("accounts/password/reset/", views.forgotten_password),
    path("invitations/<slug:token>/", views.join, name="invitation"),
    path("projects/<uuid:project_id>/people", views.people, name="people"),
]
