"""Parts of routes."""

from django.urls.converters import IntConverter

from weirlog.records.definitions import FORMS_BY_SLUG, Form


class YearConverter(IntConverter):
    regex = "[0-9]{4}"


class FormConverter:
    """A form's slug reaches the view as the Form."""

    regex = "|".join(FORMS_BY_SLUG)

    def to_python(self, slug: str) -> Form:
        return FORMS_BY_SLUG[slug]

    def to_url(self, form: Form | str) -> str:
        return form if isinstance(form, str) else form.slug
