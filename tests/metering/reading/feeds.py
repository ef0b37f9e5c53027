"""Made-up Green Button feeds. Their readings begin at midnight on 14 July 2025 in Chicago."""

MIDNIGHT = 1_752_469_200


def feed(*entries):
    opening = '<?xml version="1.0"?>\n<feed xmlns="http://www.w3.org/2005/Atom">'
    return f"{opening}{''.join(entries)}</feed>"


def leaves(**fields):
    return "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())


def entry(kind, href, content="", *, related=None):
    links = f'<link rel="self" href="{href}"/>'
    links += f'<link rel="related" href="{related}"/>' if related else ""
    resource = f'<{kind} xmlns="http://naesb.org/espi">{content}</{kind}>'
    return f"<entry>{links}<content>{resource}</content></entry>\n"


def reading(start, value, *, seconds=3600, more=""):
    period = leaves(duration=seconds, start=start) if seconds else leaves(start=start)
    return leaves(IntervalReading=more + leaves(timePeriod=period, value=value)) + "\n"


def hours(values):
    return "".join(reading(MIDNIGHT + 3600 * n, value) for n, value in enumerate(values))


def stream(readings, *, point="01", number=1, **reading_type):
    """A usage point with one meter reading, which is in Wh unless told otherwise."""
    owner, kind = f"RetailCustomer/9/UsagePoint/{point}", f"ReadingType/{point}{number}"
    return "".join(
        [
            entry("UsagePoint", owner),
            entry("MeterReading", f"{owner}/MeterReading/{number}", related=kind),
            entry("ReadingType", kind, leaves(**{"uom": 72, **reading_type})),
            entry("IntervalBlock", f"{owner}/MeterReading/{number}/IntervalBlock/1", readings),
        ]
    )
