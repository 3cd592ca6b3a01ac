from django.urls import path

from calculator.projects.addresses import uploading, views

urlpatterns = [
    path("projects/<uuid:project_id>/addresses", views.addresses, name="addresses"),
    path("projects/<uuid:project_id>/addresses/upload", uploading.upload, name="address_upload"),
    path("projects/<uuid:project_id>/addresses/<uuid:address_id>", views.address, name="address"),
    path("projects/<uuid:project_id>/neighbours", views.addresses, name="neighbours"),
]
