from django.urls import path

from weirlog.desk.ageing import views as ageing
from weirlog.desk.grid import views as grid
from weirlog.desk.record import entry, page
from weirlog.desk.review import conflicts, days, flags, held
from weirlog.desk.tables import views as tables
from weirlog.web.routes import SEASON

_TABLE = f"{SEASON}records/<form:form>/"

urlpatterns = [
    path(f"{SEASON}records/", tables.all_forms, name="records"),
    path(_TABLE, tables.table, name="record-table"),
    path(f"{_TABLE}new/", entry.new_record, name="new-record"),
    path(f"{_TABLE}<uuid:record_id>/", page.record_page, name="record"),
    path(f"{_TABLE}<uuid:record_id>/edit/", entry.correct_record, name="correct-record"),
    path(f"{_TABLE}<uuid:record_id>/rows/<form:lines>/", grid.save_rows, name="save-rows"),
    path(f"{SEASON}review/", flags.flags_page, name="review"),
    path(f"{SEASON}review/conflicts/", conflicts.conflicts_page, name="conflicts"),
    path(f"{SEASON}review/held/", held.held_page, name="held"),
    path(f"{SEASON}review/held/<int:operation_id>/", held.correct_held, name="correct-held"),
    path(f"{SEASON}review/days/", days.days_page, name="reviewed-days"),
    path(f"{SEASON}ageing/", ageing.cards_page, name="ageing"),
    path(f"{SEASON}ageing/card/", ageing.card_page, name="scale-card"),
]
