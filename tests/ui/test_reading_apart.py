import sys

import pytest

from ui.shell import apart


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux is sure to enforce the limit")
def test_the_process_that_reads_an_upload_cannot_take_the_memory_of_the_server():
    def reserving(size):
        """The outcome of a reader that asks for `size` bytes, and touches none of them."""
        return apart.opened(eval, b"len(bytes(%d))" % size + b" " * 300_000)

    assert reserving(2**28) == 2**28
    assert "too large for this server" in str(reserving(3 * 2**30).outcome)
