from accreditation.miso.models.auction import Auction, ClearedCapacity, Price
from accreditation.miso.models.finder import FoundTest, TestSearch
from accreditation.miso.models.proposal import Proposal
from accreditation.miso.models.uplift import Uplift
from accreditation.miso.models.zrc import Holding, Transfer, Use, ZrcEntry

__all__ = [
    "Auction",
    "ClearedCapacity",
    "FoundTest",
    "Holding",
    "Price",
    "Proposal",
    "TestSearch",
    "Transfer",
    "Uplift",
    "Use",
    "ZrcEntry",
]
