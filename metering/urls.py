from django.urls import path

from metering.views import deciding, lists, meter, upload, uploading

urlpatterns = [
    path("meters/", lists.Meters.as_view(), name="meters"),
    path("meters/<int:pk>/", meter.Load.as_view(), name="meter"),
    path("meters/<int:pk>/gaps/", meter.Gaps.as_view(), name="meter-gaps"),
    path("meters/<int:pk>/estimated/", meter.Estimates.as_view(), name="meter-estimated"),
    path("meters/<int:pk>/suspects/", meter.Suspects.as_view(), name="meter-suspects"),
    path("meters/<int:pk>/versions/", meter.Versions.as_view(), name="meter-versions"),
    path("meters/<int:pk>/readings.<file_format>", meter.Download.as_view(), name="meter-download"),
    path("meters/uploads/", uploading.Uploads.as_view(), name="uploads"),
    path("meters/uploads/new/", uploading.NewUpload.as_view(), name="upload-new"),
    path("meters/uploads/<int:pk>/", upload.Overview.as_view(), name="upload"),
    path("meters/uploads/<int:pk>/file/", upload.Original.as_view(), name="upload-file"),
    path("meters/uploads/<int:pk>/answers/", deciding.Answer.as_view(), name="upload-answers"),
    path("meters/uploads/<int:pk>/matches/", deciding.Match.as_view(), name="upload-matches"),
    path("meters/uploads/<int:pk>/confirm/", deciding.Confirm.as_view(), name="upload-confirm"),
    path("meters/uploads/<int:pk>/discard/", deciding.Discard.as_view(), name="upload-discard"),
]
