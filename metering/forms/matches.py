"""Which of the organisation's meters each of a file's meters is."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms

from metering.models import FileMeter, Upload
from metering.models.meter import NUMBER_LENGTH


class MatchesForm(forms.Form):
    """For one page of a file's meters."""

    preview = forms.IntegerField(widget=forms.HiddenInput)
    skip_unmatched = forms.BooleanField(
        label="Skip every meter of the file that isn't one of yours, rather than add it",
        required=False,
    )

    def __init__(
        self, *args: Any, upload: Upload, rows: Iterable[FileMeter], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.upload, self.file_meters = upload, list(rows)
        self.initial = {"preview": upload.preview, "skip_unmatched": upload.skip_unmatched}
        for row in self.file_meters:
            self.fields[f"to_{row.pk}"] = forms.CharField(
                label=f"Your meter for {row}",
                max_length=NUMBER_LENGTH,
                initial=row.number,
                required=False,
                widget=forms.TextInput({"list": "own-meters", "autocomplete": "off"}),
            )
            self.fields[f"skip_{row.pk}"] = forms.BooleanField(
                label=f"Skip {row}", initial=self._chose_to_skip(row), required=False
            )

    def clean_preview(self) -> int:
        # Reading a file again replaces its rows, so the posted fields would be of none of them.
        if self.cleaned_data["preview"] != self.upload.preview:
            raise forms.ValidationError("The file has been read again since. Reload this page.")
        return self.upload.preview

    def rows(self) -> Iterator[tuple[FileMeter, forms.BoundField, forms.BoundField]]:
        for row in self.file_meters:
            yield row, self[f"to_{row.pk}"], self[f"skip_{row.pk}"]

    def matches(self) -> dict[str, str | None]:
        """The rows that the user changed, as `operations.match` takes them."""
        return {
            row.name: None if self.cleaned_data[skip.name] else self.cleaned_data[to.name]
            for row, to, skip in self.rows()
            if to.name in self.changed_data or skip.name in self.changed_data
        }

    def _chose_to_skip(self, row: FileMeter) -> bool:
        return self.upload.matches.get(row.name, "") is None
