from rest_framework import routers

from metering.api import meters, uploads

router = routers.SimpleRouter()
router.register("meters", meters.MeterViewSet)
router.register("uploads", uploads.UploadViewSet)
urlpatterns = router.urls
