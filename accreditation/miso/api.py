from django.urls import include, path
from rest_framework import routers

from accreditation.miso import letter
from accreditation.miso.auction import api as auction
from accreditation.miso.finder import api as finder
from accreditation.miso.portfolio import api as portfolio
from accreditation.miso.proposals import api as proposals
from accreditation.miso.uplifts import api as uplifts
from accreditation.miso.workpaper import views as workpaper
from accreditation.miso.zrcs import api as zrcs

router = routers.SimpleRouter()
router.register("miso/zrc-holdings", zrcs.HoldingViewSet, basename="holding")
router.register("miso/zrc-uses", zrcs.UseViewSet, basename="use")
router.register("miso/zrc-transfers", zrcs.TransferViewSet, basename="transfer")
router.register("miso/proposals", proposals.ProposalViewSet, basename="proposal")

nested = routers.SimpleRouter(use_regex_path=False)
nested.register("test-searches", finder.SearchViewSet, basename="miso-search")
nested.register("uplifts", uplifts.UpliftViewSet, basename="miso-uplift")

within_one = [
    *nested.urls,
    path("found-tests/<int:pk>/adopt/", finder.Adopt.as_view(), name="miso-adopt"),
    path("convert/", zrcs.Convert.as_view(), name="miso-convert"),
    path("letter/", letter.LetterData.as_view(), name="miso-letter"),
    path("workpapers/<int:pk>/", workpaper.WorkpaperFile.as_view(), name="miso-workpaper"),
]

urlpatterns = [
    *router.urls,
    path("registrations/<int:registration_id>/miso/", include(within_one)),
    path("miso/portfolio/", portfolio.Portfolio.as_view(), name="portfolio"),
    path("miso/auction/prices/", auction.Prices.as_view(), name="auction-prices"),
    path("miso/auction/cleared/", auction.Cleared.as_view(), name="auction-cleared"),
    path("miso/auction/import/", auction.Import.as_view(), name="auction-import"),
]
