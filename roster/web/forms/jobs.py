from django import forms

TIME_LIMITS = {
    10: "10 seconds",
    30: "30 seconds",
    60: "1 minute",
    120: "2 minutes",
    300: "5 minutes",
    900: "15 minutes",
}


class GenerateForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label="Search for up to",
        choices=TIME_LIMITS,
        coerce=int,
        initial=60,
        widget=forms.Select({"class": "form-select"}),
    )
