import pytest

from portal.layout import ROOT
from registrations import workflow_text


@pytest.mark.parametrize("generate", [workflow_text.diagram, workflow_text.table])
def test_the_page_shows_the_workflow_as_it_is(generate):
    page = (ROOT / "docs" / "workflow.md").read_text(encoding="utf-8")

    assert f"\n\n{generate()}\n\n" in page, f"Put this in docs/workflow.md:\n\n{generate()}"
