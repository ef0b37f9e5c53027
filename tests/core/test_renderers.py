import json

from core.renderers import Renderer, Verbatim


def test_json_that_is_already_written_takes_its_place():
    data = {"a": Verbatim('{"M1": [1, 2.5]}'), "b": ["text", Verbatim("null")]}

    assert json.loads(Renderer().render(data)) == {"a": {"M1": [1, 2.5]}, "b": ["text", None]}


def test_text_that_looks_like_json_stays_text():
    assert json.loads(Renderer().render({"a": '{"b": 1}'})) == {"a": '{"b": 1}'}
