import gc
import weakref

import pytest

from portal import garbage


class Loop:
    def __init__(self):
        self.itself = self


@pytest.fixture(autouse=True)
def never_by_itself():
    gc.disable()
    gc.collect(0)
    yield
    gc.enable()


@pytest.mark.parametrize(("loops", "freed"), [(1, False), (2 * garbage.WORTH_COLLECTING, True)])
def test_a_request_frees_what_those_before_it_left_once_that_is_worth_it(loops, freed):
    left = [weakref.ref(Loop()) for _ in range(loops)]

    garbage.collect()

    assert all((each() is None) == freed for each in left)
