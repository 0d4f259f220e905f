"""What the site's forms share."""

from collections.abc import Callable
from string import Formatter
from typing import IO, Any, TypeVar

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Layout, LayoutObject
from django import forms
from django.forms.utils import flatatt
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from pydantic import ValidationError

from scheduler import InputError, words
from scheduler.formats.faults import faults
from scheduler.parts.fields import FIRST_YEAR, LARGEST_NUMBER, LAST_YEAR, one_line, plain, read_date
from scheduler.parts.references import Place

T = TypeVar("T")


class Crispy(forms.BaseForm):
    """Rendered by crispy, inside the page's own <form>. The server alone says what is wrong."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs["label_suffix"] = ""
        super().__init__(*args, **kwargs)

    def layout(self) -> list[Any]:
        return list(self.fields)

    @property
    def helper(self) -> FormHelper:
        helper = FormHelper()
        helper.form_tag = False
        helper.disable_csrf = True
        helper.include_media = False
        helper.layout = Layout(*self.layout())
        return helper

    def field_for(self, key: str) -> str | None:
        """The field beside which a fault in one of the engine's keys belongs."""
        return key if key in self.fields else None

    def field_at(self, place: Place) -> str | None:
        return next(filter(None, (self.field_for(str(key)) for key in reversed(place))), None)

    def checked(self, build: Callable[[], T]) -> T | None:
        """Builds one of the engine's parts, and puts its complaints beside the fields at fault."""
        if self.errors:
            return None
        try:
            return build()
        except ValidationError as error:
            for place, cause in faults(error):
                self.add_error(
                    self.field_at(place), words.capitalised(cause).rstrip(".?") + ("?" if cause[-1] == "?" else ".")
                )
            return None


class NameField(forms.CharField):
    """One line of text, in the form in which the engine compares names."""

    def to_python(self, value: Any) -> str:
        try:
            return one_line(super().to_python(value) or "")
        except ValueError:
            raise forms.ValidationError("It contains a character that cannot be printed.") from None


class JsonFileField(forms.FileField):
    """Cleans to what `read` makes of a ward file or a plan file."""

    def __init__(self, label: str, read: Callable[[IO[bytes], str], object]) -> None:
        super().__init__(label=label, help_text="A .json file that Wardroster wrote, or one written to its schema.")
        self.read = read

    def clean(self, data: Any, initial: Any = None) -> Any:
        upload = super().clean(data, initial)
        try:
            return self.read(upload, upload.name)
        except InputError as error:
            raise forms.ValidationError(str(error).splitlines()) from None


class DateField(forms.DateField):
    widget = forms.DateInput({"type": "date", "min": f"{FIRST_YEAR}-01-01", "max": f"{LAST_YEAR}-12-31"}, "%Y-%m-%d")

    def validate(self, value: Any) -> None:
        super().validate(value)
        try:
            if value:
                read_date(value)
        except ValueError as error:
            raise forms.ValidationError(f"{words.capitalised(str(error))}.") from None


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"}, "%H:%M")


class NumberField(forms.FloatField):
    """Shows 8, not 8.0."""

    def __init__(self, *, min_value: float = 0, max_value: float = LARGEST_NUMBER, **kwargs: Any) -> None:
        super().__init__(min_value=min_value, max_value=max_value, **kwargs)

    def prepare_value(self, value: Any) -> Any:
        return plain(value) if isinstance(value, float) else value


class LongSelect(forms.Select):
    """For hundreds of options, which Django would render with a template each."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        choices: Any = self.choices
        rows = ((key, " selected" if key == value else "", label) for key, label in choices)
        options = format_html_join("", '<option value="{}"{}>{}</option>', rows)
        return format_html(
            '<select name="{}"{}>{}</select>', name, flatatt(self.build_attrs(self.attrs, attrs)), options
        )


def side_by_side(*fields: Any) -> Div:
    return Div(*fields, css_class="side-by-side")


class Sentence(LayoutObject):
    """Fields set into running text: "{who} work at most {figure} hours".

    A part given as (field, values, text) shows only while that field has one of those values.
    """

    def __init__(self, *parts: str | tuple[str, str, str]) -> None:
        self.parts = [part if isinstance(part, tuple) else ("", "", part) for part in parts]
        self.fields = [name for _, _, text in self.parts for _, name, _, _ in Formatter().parse(text) if name]

    def render(self, form: forms.BaseForm, context: Any, **kwargs: Any) -> str:
        parts = [
            (switch, values, [(literal, name and form[name]) for literal, name, _, _ in Formatter().parse(text)])
            for switch, values, text in self.parts
        ]
        return render_to_string("sentence.html", {"parts": parts})


class Fold(LayoutObject):
    """Fields that most people never need. It opens by itself if one is in use or at fault."""

    def __init__(self, summary: str, *fields: Any, in_use: bool = False) -> None:
        self.summary = summary
        self.fields = list(fields)
        self.in_use = in_use

    def render(self, form: forms.BaseForm, context: Any, **kwargs: Any) -> str:
        is_open = self.in_use or any(pointer.name in form.errors for pointer in self.get_field_names())
        content = self.get_rendered_fields(form, context, **kwargs)
        return render_to_string("fold.html", {"summary": self.summary, "content": content, "is_open": is_open})


def shown_when(switch: str, values: str, *fields: Any) -> Div:
    """Fields that show only while another has one of some values, given with spaces between."""
    return Div(*fields, data_switch=switch, data_values=values)
