"""Whether a time marks the start of its interval or the end."""

from metering.reading.answers import Stamps
from metering.reading.findings import Findings
from metering.reading.scanning.series import Source
from metering.reading.timing.schedule import Shape
from metering.reading.understanding import Origin


def marked_edge(source: Source, shape: Shape | None, findings: Findings) -> Stamps:
    """What the file shows beyond doubt, then what it says, then the answer, then what it hints."""
    given = findings.answers.stamps
    if shape and shape.binding:
        edge, origin, evidence = shape.edge, Origin.FILE, shape.evidence
    elif source.stamps:
        edge, origin, evidence = source.stamps, Origin.FILE, "as the header says"
    elif shape and (shape.certain or not given):
        edge, origin, evidence = shape.edge, Origin.SHAPE, shape.evidence
    elif given:
        edge, origin, evidence = given, Origin.ANSWER, "as answered"
    else:
        edge, origin, evidence = Stamps.START, Origin.DEFAULT, "nothing in the file says otherwise"
    if given and given is not edge:
        findings.warn(
            f"The file's times mark the {edge} of each interval ({evidence}), "
            f"and were read so and not as the {given}."
        )
    elif shape and shape.edge is not edge and origin is Origin.ANSWER:
        findings.warn(f"The times were read as {edge}s, as answered, though {shape.evidence}.")
    findings.settle("stamps", edge, origin, evidence)
    return edge
