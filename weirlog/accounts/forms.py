from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm, PasswordChangeForm, SetPasswordForm

from weirlog.accounts.models import Token, User

PASSWORD_HELP = "Ten characters or more. A few plain words are strong, and easy to type on a tablet."


def _word_plainly(password: forms.Field, repeat: forms.Field) -> None:
    password.help_text = PASSWORD_HELP
    repeat.label, repeat.help_text = f"{password.label} again", ""


class NewAccountForm(BaseUserCreationForm):
    class Meta(BaseUserCreationForm.Meta):
        model = User
        fields = ("name", "username")
        labels = {"name": "Your name"}
        help_texts = {"username": "Letters and digits, no spaces. It is shown beside what you enter."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _word_plainly(self.fields["password1"], self.fields["password2"])
        del self.fields["username"].widget.attrs["autofocus"]

    def clean_username(self) -> str:
        username = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=username).exists():
            raise forms.ValidationError("That username is taken. Choose another, or sign in if it is yours.")
        return username


class NewPasswordForm(SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _word_plainly(self.fields["new_password1"], self.fields["new_password2"])


class ChangePasswordForm(NewPasswordForm, PasswordChangeForm):
    """Asks for the old password too."""


class NameForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ("name",)
        labels = {"name": "Your name"}


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ("name",)
        labels = {"name": "What it is for"}
