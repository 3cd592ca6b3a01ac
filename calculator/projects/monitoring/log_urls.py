from django.urls import path

from calculator.projects.monitoring import condition_views, log_uploads, log_views, vibration_views

_ROOT = "projects/<uuid:project_id>/monitoring"

urlpatterns = [
    path(f"{_ROOT}/files", log_uploads.upload, name="log_upload"),
    path(f"{_ROOT}/files/<uuid:file_id>", log_uploads.preview, name="log_preview"),
    path(f"{_ROOT}/logs/<int:number>", log_views.log, name="log"),
    path(f"{_ROOT}/vibration", vibration_views.new_vibration, name="new_vibration"),
    path(f"{_ROOT}/vibration/<int:number>", vibration_views.vibration, name="vibration_reading"),
    path(f"{_ROOT}/condition-surveys", condition_views.condition_surveys, name="condition_surveys"),
]
