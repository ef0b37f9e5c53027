"""The workflow's table as Markdown. `docs/workflow.md` holds both, and a test keeps it true."""

from django.utils.text import capfirst

from registrations.workflow import TRANSITIONS, Status


def diagram() -> str:
    """In Mermaid. Withdrawal is open from nearly everywhere, and would hide the rest."""
    moves = [
        f"{source} --> {target}: {name}"
        for name, transition in TRANSITIONS.items()
        for source, target in transition.moves.items()
        if target != Status.WITHDRAWN
    ]
    states = [f"{status}: {status.label}" for status in Status if status != Status.WITHDRAWN]
    body = "\n".join(f"    {line}" for line in [*states, f"[*] --> {Status.DRAFT}", *moves])
    return f"```mermaid\nstateDiagram-v2\n{body}\n```"


def table() -> str:
    rows = [["Action", "Button", "Who", "Gives", "Moves", "What happens"], ["---"] * 6]
    for name, each in TRANSITIONS.items():
        moves = []
        for target in dict.fromkeys(each.moves.values()):
            sources = [f"`{source}`" for source in each.moves if each.moves[source] == target]
            moves.append(f"{', '.join(sources)} → `{target}`")
        who, gives = capfirst(each.actor.value), capfirst(each.takes.value)
        rows.append([f"`{name}`", each.label, who, gives, "<br>".join(moves), each.consequence])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
