from metering.forms.answers import AnswersForm
from metering.forms.matches import MatchesForm
from metering.forms.upload import ConfirmForm, UploadForm
from metering.forms.window import WindowForm

__all__ = ["AnswersForm", "ConfirmForm", "MatchesForm", "UploadForm", "WindowForm"]
