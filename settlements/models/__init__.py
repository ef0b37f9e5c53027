from settlements.models.ban import Ban
from settlements.models.ledger import Line
from settlements.models.prices import DayPrices
from settlements.models.statement import Dispute, Statement, StatementLine
from settlements.models.webhook import Delivery, Webhook

__all__ = [
    "Ban",
    "DayPrices",
    "Delivery",
    "Dispute",
    "Line",
    "Statement",
    "StatementLine",
    "Webhook",
]
