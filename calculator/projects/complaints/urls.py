from django.urls import path

from calculator.projects.complaints import views

urlpatterns = [
    path("projects/<uuid:project_id>/complaints", views.register, name="complaints"),
    path("projects/<uuid:project_id>/complaints.xlsx", views.export, name="complaints_export"),
    path("projects/<uuid:project_id>/complaints/new", views.log, name="complaint_new"),
    path("projects/<uuid:project_id>/complaints/deadline", views.deadline, name="complaint_deadline"),
    path("projects/<uuid:project_id>/complaints/import", views.upload, name="complaints_import"),
    path("projects/<uuid:project_id>/complaints/<int:number>", views.record, name="complaint"),
    path("projects/<uuid:project_id>/complaints/<int:number>/erase", views.erase, name="complaint_erase"),
    path("schedules/<uuid:schedule_id>/letter-drop", views.letter_drop, name="letter_drop"),
]
