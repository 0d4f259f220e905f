"""Which part of the manual is about which page."""

from django.urls import reverse

from roster.store.access import Access

# Each part, with the names of its routes.
_PARTS = {
    "nurse#your-shifts": "my-roster my-shifts ward-grid calendar-link",
    "nurse#sick-and-extra-shifts": "report-sick volunteer extra-shifts free-times",
    "nurse#swaps": "offer-shift",
    "nurse#wishes": "sheet weekly-pattern",
    "nurse#your-hours": "report-hours",
    "nurse#notices-and-your-account": "notices account invitation change-password forgotten-password reset-password",
    "phones#alerts": "alerts",
    "head-nurse#periods": "periods history roll-forward delete-period",
    "head-nurse#cover": "cover",
    "head-nurse#wishes": "wishes wishes-overview reopen-sheet",
    "head-nurse#generating-a-roster": "unit period proposal job-progress",
    "head-nurse#what-would-ease-it": "ease",
    "editing#editing": "day-view edit-log",
    "editing#when-someone-is-absent": "absence repair",
    "editing#publishing": "publish versions version",
    "editing#swaps": "swaps answer-swap swap-policy open-shift",
    "duties#setting-up": "new-position edit-position remove-position new-combination remove-combination",
    "today": "today unit-today census",
    "today#a-sick-call": "absent",
    "today#too-many": "move end-move call-off",
    "vacancies#how-one-goes-out": "vacancies site-vacancies vacancy post-vacancy vacancy-order",
    "vacancies#a-float-pool": "wards-served",
    "vacancies#agency-nurses": "agency",
    "leave": "leave decide-leave",
    "leave#types": "leave-types edit-leave-type",
    "leave#entitlements": "entitlements edit-entitlement",
    "leave#the-year-planner": "leave-planner leave-limits",
    "hours#overtime": "pay-rules unit-pay-rules",
    "hours#the-balance": "hours hours-account",
    "hours#month-end": "payroll hours-days answer-claim site-payroll",
    "hours#cost": "rates costs",
    "changes#a-change-holds-from-a-day": """
        edit-member rosters-touched move-member-change move-rule-change move-shift-change move-contract-change
    """,
    "changes#the-audit-trail": "audit-trail site-audit-trail rule-log",
    "spreadsheets#in": "preview-import remembered",
    "spreadsheets#rosters": "import-roster import-history side-by-side",
    "spreadsheets#staff-lists": "import-staff",
    "spreadsheets#wishes": "import-wishes",
    "spreadsheets#out": "exports print-view wall-pdf my-month",
    "planning#scenarios": "what-if scenarios adopt-scenario delete-scenario add-like",
    "planning#how-many-more-people-do-i-need": "hires",
    "planning#what-if-someone-is-sick": "risks",
    "planning#the-ledger": "ledger look-back",
    "planning#staffing-plans": "plans new-plan upload-plan plan edit-plan delete-plan plan-to-cover",
    "oversight#coordinators-and-directors": "site-roles",
    "oversight#a-second-approval": "approval",
    "oversight#the-report": "report report-csv report-days",
    "admin#a-new-unit": """
        new-unit edit-unit delete-unit setup shifts new-shift edit-shift remove-shift new-skill edit-skill remove-skill
        new-contract edit-contract remove-contract new-holiday edit-holiday remove-holiday
    """,
    "admin#accounts": """
        staff new-member person invite invite-all password-link unlink-account
        share-sources share-person
    """,
    "admin#the-rule-book": """
        rules delete-rule copy-sources copy-rules new-shift-group new-date-group edit-group delete-group
    """,
    "rules#the-kinds": "choose-kind new-rule edit-rule",
    "presets": "add-preset",
    "presets#newer-editions": "preset-offer",
    "files-and-commands#the-ward-file": "upload-ward",
    "security#personal-data": "privacy remove-member site-accounts site-account",
    "signing-in": "sign-in",
    "signing-in#a-second-factor": "security second-step add-app add-passkey recovery-codes",
    "signing-in#in-an-emergency": "emergency",
    "api#tokens": "tokens site-tokens",
    "api#webhooks": "webhooks",
    "operating#on-one-machine": "first-admin",
    "operating#the-processes": "status",
    "operating#what-is-kept": "site-settings",
}
# The pages that show something else to those who do not lead the unit.
_NURSES_PARTS = {
    "nurse#wishes": "wishes",
    "nurse#swaps": "swaps answer-swap",
    "nurse#your-share": "ledger person",
    "nurse#leave": "leave leave-planner",
    "nurse#your-hours": "hours hours-account hours-days",
    "nurse#your-shifts": "print-view wall-pdf my-month",
}

PART_OF = {route: part for part, routes in _PARTS.items() for route in routes.split()}
NURSES_PART_OF = PART_OF | {route: part for part, routes in _NURSES_PARTS.items() for route in routes.split()}


def help_address(route: str, access: Access | None) -> str:
    """The list of contents, for a page that has no part of its own."""
    parts = NURSES_PART_OF if access and not access.is_head else PART_OF
    if route not in parts:
        return reverse("help")
    chapter, sign, anchor = parts[route].partition("#")
    return reverse("help-chapter", args=[chapter]) + sign + anchor
