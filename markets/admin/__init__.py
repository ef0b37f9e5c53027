from markets.admin import pages
from markets.admin.reference import ReferenceAdmin

__all__ = ["ReferenceAdmin", "pages"]
