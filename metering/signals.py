from django.dispatch import Signal

# Sent inside the storing transaction, with `meter_ids` and the `period` that holds the changes.
readings_changed = Signal()
