from django.urls import path

from calculator.projects.schedules.views import crew, drafting, nights, register, review, starting

urlpatterns = [
    path("projects/<uuid:project_id>/register.csv", register.register_csv, name="register_csv"),
    path("projects/<uuid:project_id>/new", starting.start_blank, name="schedule_blank"),
    path("schedules/new", starting.start_from_sheet, name="schedule_start"),
    path("schedules/<uuid:schedule_id>/", drafting.schedule_page, name="schedule"),
    path("schedules/<uuid:schedule_id>/draft.pdf", drafting.draft_report, name="draft_report"),
    path("schedules/<uuid:schedule_id>/picture", drafting.draft_picture, name="draft_picture"),
    path("schedules/<uuid:schedule_id>/step", review.take_step, name="step"),
    path("schedules/<uuid:schedule_id>/link", review.change_link, name="change_link"),
    path("schedules/<uuid:schedule_id>/nights", nights.nights_page, name="nights"),
    path("schedules/<uuid:schedule_id>/copy", starting.start_copy, name="schedule_copy"),
    path("schedules/<uuid:schedule_id>/briefing", crew.as_member, name="briefing"),
    path("crew/<slug:token>/", crew.by_link, name="crew"),
    path("crew/<slug:token>/<int:printed>/", crew.by_link, name="crew"),
    path("crew/<slug:token>/briefing.pdf", crew.as_pdf, name="crew_pdf"),
    path("schedules/<uuid:schedule_id>/<int:number>/", review.as_member, name="revision"),
    path("schedules/<uuid:schedule_id>/<int:number>/<part>", review.as_member),
    path("check/<slug:token>/", review.by_link, name="link"),
    path("check/<slug:token>/<int:number>/", review.by_link, name="link"),
    path("check/<slug:token>/<int:number>/<part>", review.by_link),
]
