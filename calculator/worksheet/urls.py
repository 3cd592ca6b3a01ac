from django.urls import path

from calculator.worksheet.views import api, importing, method, onward, places, plan, search, sheet, street, waiting

urlpatterns = [
    path("", sheet.home, name="home"),
    path("new", sheet.start, {"name": "blank"}, name="new"),
    path("example", sheet.start, {"name": "example"}, name="example"),
    path("method/", method.method, name="method"),
    path("method/others/", method.others, name="other_methods"),
    path("method/conformance/", method.conformance, name="conformance"),
    path("sheets/", sheet.recent, name="recent"),
    path("sheets/search", search.search, name="search"),
    path("sheets/<uuid:sheet_id>/", sheet.open_or_edit, name="sheet"),
    path("sheets/<uuid:sheet_id>/search", search.search, name="search"),
    path("sheets/<uuid:sheet_id>/advice", sheet.advice, name="advice"),
    path("sheets/<uuid:sheet_id>/export.<slug:ending>", onward.export, name="export"),
    path("sheets/<uuid:sheet_id>/neighbours", street.neighbours, name="street"),
    path("sheets/<uuid:sheet_id>/letters.<slug:ending>", street.letter_files, name="letters"),
    path("sheets/<uuid:sheet_id>/import", importing.choose, name="import"),
    path("sheets/<uuid:sheet_id>/import/<uuid:upload_id>", importing.preview, name="preview"),
    path("sheets/<uuid:sheet_id>/places", places.choose, name="places"),
    path("sheets/<uuid:sheet_id>/places/<uuid:upload_id>", places.preview, name="places_preview"),
    path("sheets/<uuid:sheet_id>/plan/upload", plan.upload, name="plan_upload"),
    path("sheets/<uuid:sheet_id>/plan/<slug:key>", plan.picture, name="plan_picture"),
    path("waiting", waiting.notice),
    path("api/v1/calculate", api.calculate),
    path("api/v1/equipment", api.equipment),
]
