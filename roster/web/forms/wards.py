from django import forms

from roster.web.forms.fields import Crispy, JsonFileField
from scheduler.formats.files import read_ward


class WardFileForm(Crispy, forms.Form):
    file = JsonFileField("Ward file", read_ward)
