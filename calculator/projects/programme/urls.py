from django.urls import path

from calculator.projects.programme import views

urlpatterns = [
    path("projects/<uuid:project_id>/programme", views.programme, name="programme"),
    path("projects/<uuid:project_id>/programme.<slug:ending>", views.export, name="programme_export"),
    path("projects/<uuid:project_id>/programme/respite", views.respite, name="programme_respite"),
    path("projects/<uuid:project_id>/programme/nights/<str:night>", views.night, name="programme_night"),
    path("projects/<uuid:project_id>/programme/addresses/<uuid:address_id>", views.address, name="programme_address"),
]
