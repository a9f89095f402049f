"""The dashboard, printing what becomes of each upload, and quick to let go of a user who has left."""

import sys
import tempfile
import weakref

from files.examples import Source
from ui.shell import housekeeping
from yearclass.__main__ import main

make, spill = Source.__init__, tempfile.SpooledTemporaryFile.rollover


def made(source, name, *args, **kwargs):
    make(source, name, *args, **kwargs)
    print(f"Holding {name}", flush=True)
    weakref.finalize(source, print, f"Freed {name}", flush=True)


def spilt(file):
    print("Written to disk", flush=True)
    spill(file)


Source.__init__, tempfile.SpooledTemporaryFile.rollover = made, spilt
housekeeping._PATIENCE = 0.01
sys.exit(main())
