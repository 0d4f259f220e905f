from django import forms
from django.utils.translation import gettext_lazy as _

from roster.web.forms.fields import Crispy, JsonFileField
from scheduler.formats.files import read_ward


class WardFileForm(Crispy, forms.Form):
    file = JsonFileField(_("Ward file"), read_ward)
