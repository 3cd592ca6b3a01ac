from django.urls import path

from calculator.projects.monitoring import kit_views, reading_views, register_views

_AT = "projects/<uuid:project_id>/"

urlpatterns = [
    path(f"{_AT}monitoring", register_views.register, name="monitoring"),
    path(f"{_AT}monitoring.xlsx", register_views.export, name="monitoring_export"),
    path(f"{_AT}monitoring/import", register_views.import_register, name="monitoring_import"),
    path(f"{_AT}monitoring/kits", kit_views.kits, name="kits"),
    path(f"{_AT}monitoring/survey", reading_views.survey, name="survey"),
    path(f"{_AT}monitoring/survey/verdict", reading_views.verdict, name="survey_verdict"),
    path(f"{_AT}monitoring/readings/<int:number>", reading_views.reading_page, name="reading"),
    path(f"{_AT}monitoring/readings/<int:number>/correct", reading_views.correct, name="correct_reading"),
    path(f"{_AT}attachments/<uuid:attachment_id>", register_views.attachment, name="attachment"),
]
