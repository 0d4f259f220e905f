import hashlib
import io
from typing import Any, get_args

from django import forms
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _

from roster.actions.imports.meanings import SUBJECTS
from roster.actions.imports.preview import Preview
from roster.actions.imports.staff import StaffPreview
from roster.models.imports import Answer, ReadingSetting, ReadingSettings
from roster.web.forms.fields import Crispy
from scheduler import InputError, words
from scheduler.formats.spreadsheets import CODE_PAGES, GUESSES, Guess, folded, open_book, tidied
from scheduler.formats.text import LARGEST_FILE_MB, read_bytes
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import say

MOST_QUESTIONS = 150  # at a time


class UploadForm(Crispy, forms.Form):
    file = forms.FileField(
        label=_("Choose a file"),
        required=False,
        help_text=lazystr(say("Excel, OpenDocument or CSV, of up to {size} MB.", size=LARGEST_FILE_MB)),
    )
    pasted = forms.CharField(
        label=_("Or paste its cells"), required=False, strip=False, widget=forms.Textarea({"rows": 6})
    )

    def clean(self) -> None:
        file = self.cleaned_data.get("file")
        pasted = self.cleaned_data.get("pasted", "")
        if self.errors:
            return
        if file and pasted.strip():
            raise forms.ValidationError(_("Choose a file or paste the cells, but not both."))
        if not file and not pasted.strip():
            raise forms.ValidationError(_("Choose a file or paste the cells."))

        self.name = tidied(file.name)[-LONGEST_NAME:] if file else str(say("Pasted cells"))
        try:
            self.content = read_bytes(file or io.BytesIO(pasted.encode()), self.name)
            open_book(io.BytesIO(self.content), self.name)
        except InputError as error:
            self.add_error("file" if file else "pasted", f"{error}.")


class AnswersForm(forms.Form):
    """The reader's questions, with those that she has answered already, so that she can change her mind."""

    def __init__(self, data: Any = None, *, preview: Preview) -> None:
        super().__init__(data)
        self.preview = preview
        self.asked: dict[str, tuple[str, str]] = {}
        self.needed: list[forms.BoundField] = []
        self.optional: list[forms.BoundField] = []
        self._add_settings()
        for subject, text, meaning in preview.upload.answers:
            self._ask(subject, text, "", meaning, is_needed=True)

        questions = sorted(preview.report.questions.values(), key=lambda question: not question.fault)
        for question in [each for each in questions if each.subject in SUBJECTS][:MOST_QUESTIONS]:
            is_needed = bool(question.fault or (question.subject == "column" and preview.report.lacks_a_column))
            advice = question.place
            if question.fault:
                advice = words.at(question.place, words.beside_a_list(question.fault))
            self._ask(preview.subject(question), question.text, str(words.capitalised(advice)), "", is_needed=is_needed)

    def _add_settings(self) -> None:
        book = self.preview.book
        settings = self.preview.upload.settings
        if len(book.tables) > 1 or book.hidden_tabs or settings.get("tab"):
            names = [*(table.name for table in book.tables), *book.hidden_tabs]
            tabs = [("", _("Whichever have it")), *((name, name) for name in names)]
            field = forms.ChoiceField(label=_("The tab to read"), choices=tabs, initial=settings.get("tab"))
            self._add("tab", field, is_needed=bool(self.preview.report.faults or settings.get("tab")))
        if book.code_page:
            field = forms.ChoiceField(label=_("If letters look wrong, read it as"), choices=CODE_PAGES)
            field.initial = book.code_page
            self._add("code_page", field, is_needed=isinstance(self.preview, StaffPreview))
        if isinstance(self.preview, StaffPreview) and (settings.get("has_header") or not self.preview.has_headings):
            options = [("", _("A person")), ("yes", _("The columns' headings"))]
            field = forms.ChoiceField(label=_("The first row is"), choices=options, initial=settings.get("has_header"))
            self._add("has_header", field, is_needed=bool(self.preview.report.obstacles or settings.get("has_header")))

    def _ask(self, subject: str, text: str, advice: str, meaning: str, *, is_needed: bool) -> None:
        name = f"{subject}-{hashlib.sha256(folded(text).encode()).hexdigest()[:12]}"
        if name not in self.fields:
            options = [("", _("Choose…") if is_needed else _("As it was read")), *self.preview.choices(subject).items()]
            label = str(say("{subject} “{text}”", subject=SUBJECTS[subject], text=text[:60]))
            if subject == "guess":
                label = str(GUESSES[Guess(text)])
            field = forms.ChoiceField(label=label, choices=options, initial=meaning, help_text=advice)
            self.asked[name] = (subject, text)
            self._add(name, field, is_needed=is_needed)

    def _add(self, name: str, field: forms.Field, *, is_needed: bool) -> None:
        field.required = False
        field.widget.attrs["class"] = "form-select"
        self.fields[name] = field
        (self.needed if is_needed else self.optional).append(self[name])

    @property
    def settings(self) -> ReadingSettings:
        data = self.cleaned_data
        return {name: data[name] for name in get_args(ReadingSetting) if data.get(name)}

    @property
    def answers(self) -> list[Answer]:
        data = self.cleaned_data
        return [Answer(*question, data[name]) for name, question in self.asked.items() if data.get(name)]
