"""The ordinary words of a roster, in the languages whose dates are read. A ward's own codes and names come first."""

from functools import cache

from scheduler.formats.tables.table import tokens, unaccented
from scheduler.parts.answers import STUDY
from scheduler.parts.references import LEAVE, OFF

# F, L, U and K are missing, since single letters are shifts as often as not.
OFF_WORDS = {
    "en": "off, day off, off day, off duty, days off, o, 0, x, r, do, d/o, rd, r/d, rdo, wo, w/o, nwd, rest, rest day,"
    " free, none, n/a",
    "bg": "почивка, почивен, почивен ден",
    "cs": "volno, volný den",
    "da": "fri, fridag",
    "de": "frei, dienstfrei, freier tag, ruhe, ruhetag, wunschfrei",
    "el": "ρεπό, ανάπαυση",
    "es": "libre, día libre, descanso, franco, libranza",
    "et": "vaba, vaba päev, puhkepäev",
    "fi": "vapaa, vapaapäivä",
    "fr": "repos, rh, jour de repos, repos hebdomadaire",
    "hr": "slobodno, slobodan, slobodna, slobodan dan",
    "hu": "pihenő, pihenőnap, szabadnap, szabad",
    "id": "libur, lepas",
    "it": "riposo, libero, giorno libero",
    "ja": "休, 休み, 公休, 休日, 週休, 非番",
    "ko": "휴무, 오프, 휴일, 비번, 휴",
    "lt": "poilsis, poilsio diena, laisva, laisvadienis",
    "lv": "brīvs, brīvdiena",
    "nb": "fri, fridag",
    "nl": "vrij, vrije dag, roostervrij, rustdag",
    "pl": "wolne, wolny, dzień wolny",
    "pt": "folga, descanso",
    "ro": "liber, zi liberă, repaus",
    "ru": "выходной, вых, отгул",
    "sk": "voľno, voľný deň",
    "sl": "prosto, prost, prosta, prost dan",
    "sv": "ledig, ledigt, fridag",
    "th": "หยุด, วันหยุด",
    "tr": "boş, tatil, hafta tatili",
    "uk": "вихідний, вих",
    "vi": "nghỉ, ngày nghỉ",
    "zh": "休息, 轮休, 輪休, 休息日",
}
# Sickness is leave too.
LEAVE_WORDS = {
    "en": "leave, lv, al, a/l, annual, annual leave, on leave, holiday, holidays, hol, hols, vacation, vac, pto, sick,"
    " off sick, sickness, sick leave, ill, sl, s/l, mat leave, maternity, maternity leave, paternity, paternity leave,"
    " parental leave, compassionate leave, unpaid leave",
    "bg": "отпуск, отпуска, болничен, болнични, майчинство",
    "cs": "dovolená, nemoc, nemocenská, neschopenka, mateřská",
    "da": "ferie, orlov, syg, sygdom, barsel",
    "de": "urlaub, erholungsurlaub, sonderurlaub, ferien, krank, krankheit, elternzeit, mutterschutz",
    "el": "άδεια, κανονική άδεια, αναρρωτική, αναρρωτική άδεια, ασθένεια",
    "es": "vacaciones, permiso, licencia, baja, baja médica, enfermedad, enfermo, enferma, incapacidad",
    "et": "puhkus, haige, haigus, haigusleht",
    "fi": "loma, vuosiloma, sairas, sairaus, sairausloma, sairasloma",
    "fr": "congé, congés, congé annuel, congés annuels, congés payés, vacances, maladie, malade, arrêt maladie",
    "hr": "godišnji, godišnji odmor, dopust, bolovanje",
    "hu": "szabadság, szabi, beteg, betegszabadság, táppénz",
    "id": "cuti, cuti tahunan, cuti sakit, sakit, izin",
    "it": "ferie, congedo, permesso, malattia, maternità",
    "ja": "有休, 有給, 年休, 休暇, 有給休暇, 病休, 病欠, 産休, 育休",
    "ko": "휴가, 연차, 연가, 월차, 병가, 휴직, 출산휴가",
    "lt": "atostogos, liga, nedarbingumas",
    "lv": "atvaļinājums, slimība, slims, slima",
    "nb": "ferie, permisjon, syk, sykdom, sykmeldt, sykemeldt",
    "nl": "vakantie, verlof, ziek, ziekte",
    "pl": "urlop, urlop wypoczynkowy, chorobowe, chory, chora, zwolnienie",
    "pt": "férias, licença, baixa, atestado, doente, doença",
    "ro": "concediu, concediu de odihnă, concediu medical, bolnav, bolnavă",
    "ru": "отпуск, отп, больничный, б/л, болезнь, декрет",
    "sk": "dovolenka, choroba, práceneschopnosť, materská",
    "sl": "dopust, letni dopust, bolniška, bolniška odsotnost",
    "sv": "semester, tjänstledig, föräldraledig, sjuk, sjukskriven",
    "th": "ลา, ลาพักร้อน, พักร้อน, ลาป่วย, ป่วย, ลากิจ, ลาคลอด",
    "tr": "izin, izinli, yıllık izin, rapor, raporlu, hasta",
    "uk": "відпустка, лікарняний, хвороба",
    "vi": "phép, nghỉ phép, ốm, nghỉ ốm, nghỉ bệnh",
    "zh": "休假, 年假, 请假, 請假, 事假, 病假, 产假, 產假, 特休",
}
_STUDY = "study, study day, training, course, fortbildung, schulung, formation, formación, scholing, 研修, 교육"

# What may stand beside a name and leave it meaning that she is there.
_TITLES = (
    "mr mrs ms miss mx dr sr sister nurse nurses staff charge senior junior snr jnr lead deputy manager matron midwife"
    " student trainee assistant aide auxiliary registered enrolled qualified band grade level team in rn rgn rmn rm en"
    " lpn lvn cna hca hcsw sn ssn cn np ft pt fte wte ext frau herr schwester pfleger pflegefachkraft guk ide as mme"
    " sra srta enf ns"
)
TITLES = frozenset(tokens(_TITLES))
TICKS = frozenset(tokens("x y yes true 1 ja oui si")) | set("✓✔√☑✅✗✘×•●○*+")
CROSSES = frozenset(tokens("no false 0 nein non")) | set("-–—☐")


def meaning_of_word(text: str) -> str | None:
    """OFF, LEAVE or STUDY."""
    return _meanings().get(unaccented(text).replace(".", ""))


def speaks_of_absence(text: str) -> bool:
    """Whether a remark has any such word. The shortest are left out, since they are also 'do' and 'al'."""
    return any(meaning_of_word(word) for word in tokens(text) if len(word) > 2 or not word.isascii())


@cache
def _meanings() -> dict[str, str]:
    lists = {OFF: OFF_WORDS.values(), LEAVE: LEAVE_WORDS.values(), STUDY: [_STUDY]}
    return {unaccented(word): meaning for meaning in lists for text in lists[meaning] for word in text.split(", ")}
