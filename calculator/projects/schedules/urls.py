from django.urls import path

from calculator.projects.schedules.views import drafting, register, review, starting

urlpatterns = [
    path("projects/<uuid:project_id>/", register.register, name="project"),
    path("projects/<uuid:project_id>/register.csv", register.register_csv, name="register_csv"),
    path("projects/<uuid:project_id>/new", starting.start_blank, name="schedule_blank"),
    path("schedules/new", starting.start_from_sheet, name="schedule_start"),
    path("schedules/<uuid:schedule_id>/", drafting.schedule_page, name="schedule"),
    path("schedules/<uuid:schedule_id>/draft.pdf", drafting.draft_report, name="draft_report"),
    path("schedules/<uuid:schedule_id>/picture", drafting.draft_picture, name="draft_picture"),
    path("schedules/<uuid:schedule_id>/step", review.take_step, name="step"),
    path("schedules/<uuid:schedule_id>/link", review.change_link, name="change_link"),
    path("schedules/<uuid:schedule_id>/<int:number>/", review.as_member, name="revision"),
    path("schedules/<uuid:schedule_id>/<int:number>/<part>", review.as_member),
    path("check/<slug:token>/", review.by_link, name="link"),
    path("check/<slug:token>/<int:number>/", review.by_link, name="link"),
    path("check/<slug:token>/<int:number>/<part>", review.by_link),
]
