"""How higher apps and market subpackages take part. Each is sent inside the transaction."""

from django.dispatch import Signal

# `source`, `target`: copy whatever else belongs to a revision. A renewal's is in another year.
revision_copied = Signal()

# `registration`, `cause`: a submitted revision stands on new figures.
figures_changed = Signal()

# `registration`, `transition` (its name), `cause`: after its effect, with the registration locked.
transitioned = Signal()

# `registration`: the revision in force, or the figures that it stands on, are different now.
in_force_changed = Signal()

# `source`, `target`: a review carries over to a corrected revision, with whatever it recorded.
review_carried = Signal()
