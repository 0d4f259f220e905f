from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, include, path

from roster.accounts import views as accounts
from roster.cover import views as cover
from roster.easing import views as easing
from roster.editor import views as editor
from roster.exports import views as exports
from roster.home import home
from roster.imports import views as imports
from roster.imports.models import Upload
from roster.jobs import views as jobs
from roster.jobs.models import Job
from roster.leave import views as leave
from roster.ledger import views as ledger
from roster.notices import views as notices
from roster.periods import views as periods
from roster.plans import views as plans
from roster.privacy import views as privacy
from roster.publishing import nurse_views
from roster.publishing import views as publishing
from roster.repairs import views as repairs
from roster.rosters import views as rosters
from roster.rules import group_views, preset_views
from roster.rules import views as rules
from roster.rules.models import Group
from roster.scenarios import hire_views, risk_views
from roster.scenarios import views as scenarios
from roster.staff import views as staff
from roster.status import views as status
from roster.swaps import views as swaps
from roster.units import views as units
from roster.wards import views as wards
from roster.wishes import views as wishes

period_routes = [
    path("", rosters.period, name="period"),
    path("scenarios/", scenarios.scenarios, name="scenarios"),
    path("scenarios/<int:scenario_id>/adopt/", scenarios.adopt, name="adopt-scenario"),
    path("scenarios/<int:scenario_id>/delete/", scenarios.delete, name="delete-scenario"),
    path("hires/", hire_views.hires, name="hires"),
    path("ease/", easing.ease, name="ease"),
    path("risks/", risk_views.risks, name="risks"),
    path("side-by-side/", rosters.compare_rosters, name="side-by-side"),
    path("import/", imports.start, {"kind": Upload.Kind.ROSTER}, name="import-roster"),
    path("wishes/import/", imports.start, {"kind": Upload.Kind.WISHES}, name="import-wishes"),
    path("days-before/import/", imports.start, {"kind": Upload.Kind.HISTORY}, name="import-history"),
    path("export/", exports.exports, name="exports"),
    path("export/pay/", exports.edit_pay_rules, name="pay-rules"),
    path("roster.csv", exports.roster_csv, name="roster-csv"),
    path("roster.xlsx", exports.workbook, name="workbook"),
    path("roster.pdf", exports.wall, name="wall-pdf"),
    path("my-shifts.pdf", exports.my_month, name="my-month"),
    path("print/", exports.print_view, name="print-view"),
    path("planned-hours.csv", exports.planned_hours, name="planned-hours"),
    path("wishes.xlsx", exports.blank_wishes, name="blank-wishes"),
    path("ward.json", wards.download_ward, name="download-ward"),
    path("wishes/", wishes.overview, name="wishes-overview"),
    path("wishes/<int:member_id>/", wishes.sheet, name="sheet"),
    path("wishes/<int:member_id>/reopen/", wishes.reopen, name="reopen-sheet"),
    path("days-before/", periods.history, name="history"),
    path("roll-forward/", periods.roll_forward, name="roll-forward"),
    path("delete/", periods.delete_period, name="delete-period"),
    path("generate/", jobs.start, {"kind": Job.Kind.GENERATE}, name="generate"),
    path("nearest/", jobs.start, {"kind": Job.Kind.NEAREST}, name="nearest"),
    path("repair/", repairs.repair, name="repair"),
    path("repair/automatic/", jobs.mend, {"kind": Job.Kind.REPAIR}, name="start-repair"),
    path("absence/", repairs.absence, name="absence"),
    path("explain/", jobs.mend, {"kind": Job.Kind.EXPLAIN}, name="explain-wish"),
    path("draft/", editor.draft, name="draft"),
    path("draft/start/", editor.start, name="start-draft"),
    path("draft/agency/", editor.agency, name="agency"),
    path("draft/cell/", editor.cell_menu, name="cell-menu"),
    path("draft/day/", editor.day, name="day-view"),
    path("draft/log/", editor.log, name="edit-log"),
    path("publish/", publishing.publish, name="publish"),
    path("versions/", publishing.versions, name="versions"),
    path("versions/<int:number>/", publishing.version, name="version"),
    path("my-shifts/", nurse_views.my_shifts, name="my-shifts"),
    path("published/", nurse_views.ward_grid, name="ward-grid"),
    path("offer/", swaps.offer, name="offer-shift"),
    path("open-shift/", swaps.open_shift, name="open-shift"),
    path("jobs/<int:job_id>/", jobs.progress, name="job-progress"),
    path("jobs/<int:job_id>/stop/", jobs.stop, name="stop-job"),
    path("jobs/<int:job_id>/cancel/", jobs.cancel, name="cancel-job"),
    path("proposals/<int:proposal_id>/", rosters.proposal, name="proposal"),
]

staff_routes = [
    path("", staff.staff, name="staff"),
    path("new/", staff.edit_member, name="new-member"),
    path("like/", scenarios.add_like, name="add-like"),
    path("from-another-unit/", staff.share_person, name="share-sources"),
    path("from-another-unit/<int:source_id>/", staff.share_person, name="share-person"),
    path("import/", imports.start, {"kind": Upload.Kind.STAFF}, name="import-staff"),
    path("template.xlsx", exports.staff_template, name="staff-template"),
    path("invite/", staff.invite_all, name="invite-all"),
    path("<int:member_id>/", staff.edit_member, name="edit-member"),
    path("<int:member_id>/invite/", staff.invite, name="invite"),
    path("<int:member_id>/password-link/", staff.password_link, name="password-link"),
    path("<int:member_id>/remove/", staff.remove_member, name="remove-member"),
    path("<int:member_id>/privacy/", privacy.privacy, name="privacy"),
    path("<int:member_id>/personal-data.json", privacy.export, name="export-person"),
]

rule_routes = [
    path("", rules.rules, name="rules"),
    path("new/", rules.choose_kind, name="choose-kind"),
    path("new/<slug:kind>/", rules.edit_rule, name="new-rule"),
    path("presets/", preset_views.add_preset, name="add-preset"),
    path("presets/<slug:key>/", preset_views.preset_offer, name="preset-offer"),
    path("groups/shifts/", group_views.edit_group, {"kind": Group.Kind.SHIFTS}, name="new-shift-group"),
    path("groups/dates/", group_views.edit_group, {"kind": Group.Kind.DATES}, name="new-date-group"),
    path("groups/<int:group_id>/", group_views.edit_group, name="edit-group"),
    path("groups/<int:group_id>/delete/", group_views.delete_group, name="delete-group"),
    path("copy/", rules.copy_rules, name="copy-sources"),
    path("copy/<int:source_id>/", rules.copy_rules, name="copy-rules"),
    path("prevent/", rules.prevent_hazard, name="prevent-hazard"),
    path("log/", rules.rule_log, name="rule-log"),
    path("<int:rule_id>/", rules.edit_rule, name="edit-rule"),
    path("<int:rule_id>/adjust/", rules.adjust_rule, name="adjust-rule"),
    path("<int:rule_id>/delete/", rules.delete_rule, name="delete-rule"),
]

part_routes = [
    route
    for kind in units.PARTS
    for route in (
        path(f"{kind}s/new/", units.edit_part, {"kind": kind}, name=f"new-{kind}"),
        path(f"{kind}s/<int:{kind}_id>/", units.edit_part, {"kind": kind}, name=f"edit-{kind}"),
        path(f"{kind}s/<int:{kind}_id>/remove/", units.remove_part, {"kind": kind}, name=f"remove-{kind}"),
    )
]

unit_routes: list[URLPattern | URLResolver] = [
    path("", rosters.unit, name="unit"),
    path("my-shifts/", nurse_views.my_roster, name="my-roster"),
    path("setup/", units.setup, name="setup"),
    path("edit/", units.edit_unit, name="edit-unit"),
    path("delete/", units.delete_unit, name="delete-unit"),
    path("shifts/", units.shifts, name="shifts"),
    path("shifts/usual/", units.usual_shifts, name="usual-shifts"),
    path("holidays/public/", units.keep_holiday, name="keep-holiday"),
    *part_routes,
    path("staff/", include(staff_routes)),
    path("wishes/", wishes.wishes, name="wishes"),
    path("wishes/pattern/", wishes.pattern, name="weekly-pattern"),
    path("leave/", leave.leave, name="leave"),
    path("leave/<int:leave_id>/", leave.decide, name="decide-leave"),
    path("leave/<int:leave_id>/withdraw/", leave.withdraw, name="withdraw-leave"),
    path("swaps/", swaps.swaps, name="swaps"),
    path("swaps/policy/", swaps.policy, name="swap-policy"),
    path("swaps/<int:swap_id>/", swaps.answer, name="answer-swap"),
    path("imports/<int:upload_id>/", imports.preview, name="preview-import"),
    path("imports/remembered/", imports.remembered, name="remembered"),
    path("what-if/", scenarios.what_if, name="what-if"),
    path("fairness/", ledger.ledger, name="ledger"),
    path("fairness/look-back/", ledger.look_back, name="look-back"),
    path("cover/", cover.cover, name="cover"),
    path("rules/", include(rule_routes)),
    path("periods/", periods.periods, name="periods"),
    path("periods/<int:period_id>/", include(period_routes)),
]

plan_routes = [
    path("", plans.plans, name="plans"),
    path("new/", plans.edit_plan, name="new-plan"),
    path("upload/", plans.upload_plan, name="upload-plan"),
    path("<int:plan_id>/", plans.plan, name="plan"),
    path("<int:plan_id>/edit/", plans.edit_plan, name="edit-plan"),
    path("<int:plan_id>/copy/", plans.copy_plan, name="copy-plan"),
    path("<int:plan_id>/delete/", plans.delete_plan, name="delete-plan"),
    path("<int:plan_id>/plan.json", plans.download_plan, name="download-plan"),
    path("<int:plan_id>/plan.xlsx", plans.workbook, name="plan-workbook"),
    path("<int:plan_id>/cover/<int:row>/", plans.to_cover, name="plan-to-cover"),
]

urlpatterns = [
    path("", home, name="home"),
    path("healthz", status.healthz, name="healthz"),
    path("status/", status.status, name="status"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", accounts.account, name="account"),
    path("password/", accounts.ChangePassword.as_view(), name="change-password"),
    path("password/forgotten/", accounts.forgotten_password, name="forgotten-password"),
    path("password/reset/<uidb64>/<token>/", accounts.ResetPassword.as_view(), name="reset-password"),
    path("calendar/", nurse_views.calendar_link, name="calendar-link"),
    path("calendar/<slug:token>.ics", nurse_views.calendar_feed, name="calendar-feed"),
    path("notices/", notices.notices, name="notices"),
    path("first-admin/", accounts.first_admin, name="first-admin"),
    path("invitations/<slug:token>/", staff.invitation, name="invitation"),
    path("holiday-regions/", units.holiday_regions, name="holiday-regions"),
    path("plans/", include(plan_routes)),
    path("units/new/", units.new_unit, name="new-unit"),
    path("units/upload/", wards.upload_ward, name="upload-ward"),
    path("units/<int:unit_id>/", include(unit_routes)),
]

handler500 = status.server_error
