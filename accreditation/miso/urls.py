from django.urls import include, path

from accreditation.miso import letter
from accreditation.miso.auction import views as auction
from accreditation.miso.finder import views as finder
from accreditation.miso.portfolio import views as portfolio
from accreditation.miso.proposals import views as proposals
from accreditation.miso.uplifts import views as uplifts
from accreditation.miso.workpaper import views as workpaper
from accreditation.miso.zrcs import converting
from accreditation.miso.zrcs import views as zrcs

within_one = [
    path("finder/", finder.Finder.as_view(), name="miso-finder"),
    path("finder/<int:pk>/adopt/", finder.Adopt.as_view(), name="miso-adopt"),
    path("uplifts/", uplifts.Uplifts.as_view(), name="miso-uplifts"),
    path("uplifts/<slug:kind>/", uplifts.Request.as_view(), name="miso-uplift"),
    path("uplifts/<slug:kind>/remove/", uplifts.Remove.as_view(), name="miso-uplift-remove"),
    path("zrcs/", converting.Conversion.as_view(), name="miso-zrcs"),
    path("letter/", letter.LetterPage.as_view(), name="miso-letter"),
    path("workpapers/<int:pk>/", workpaper.WorkpaperPage.as_view(), name="miso-workpaper"),
]

capacity = [
    path("", portfolio.Portfolio.as_view(), name="portfolio"),
    path("zrcs/", zrcs.Holdings.as_view(), name="zrcs"),
    path("zrcs/<int:pk>/", zrcs.HoldingPage.as_view(), name="holding"),
    path("zrcs/<int:pk>/use/", zrcs.UseCredits.as_view(), name="use-new"),
    path(
        "zrcs/<int:pk>/uses/<int:use_id>/withdraw/", zrcs.WithdrawUse.as_view(), name="use-withdraw"
    ),
    path("zrcs/<int:pk>/transfer/", zrcs.ProposeTransfer.as_view(), name="transfer-new"),
    path("transfers/", zrcs.Transfers.as_view(), name="transfers"),
    path("transfers/<int:pk>/", zrcs.answer_transfer, name="transfer-answer"),
    path("auction/", auction.Results.as_view(), name="auction"),
    path("auction/import/", auction.Import.as_view(), name="auction-import"),
    path("auction/prices.xlsx", auction.PriceTemplate.as_view(), name="price-template"),
    path("auction/cleared.xlsx", auction.ClearedTemplate.as_view(), name="cleared-template"),
    path("changes/", proposals.Proposals.as_view(), name="proposals"),
    path("changes/peak/", proposals.ProposePeak.as_view(), name="proposal-peak"),
    path("changes/parameter/", proposals.ProposeParameter.as_view(), name="proposal-parameter"),
    path(
        "changes/adequacy-hours/", proposals.ProposeAdequacyHours.as_view(), name="proposal-hours"
    ),
    path("changes/<int:pk>/", proposals.Preview.as_view(), name="proposal"),
]

urlpatterns = [
    path("registrations/<int:registration_id>/miso/", include(within_one)),
    path("capacity/", include(capacity)),
]
