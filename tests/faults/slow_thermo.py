"""`thermo`, slowed at one step so that a test can step in. A process that gets there leaves a mark.

Spawned workers import this file too, as they do any user's script.
"""

import os
import time
import uuid
from multiprocessing.connection import Connection
from pathlib import Path

from thermo_pipeline import files
from thermo_pipeline.cli import main
from thermo_pipeline.pipeline.setup.image_files import ImageFile


def dawdle(seconds):
    Path(os.environ["MARKS"], f"{os.getpid()}.{uuid.uuid4().hex}").touch()
    time.sleep(seconds)


def slowed(function, seconds):
    def call(*arguments):
        result = function(*arguments)
        dawdle(seconds)
        return result

    return call


def send_half(connection, message):
    connection._send(len(message).to_bytes(4) + message[: len(message) // 2])
    dawdle(100)


def in_each_worker(function):
    if __name__ == "__main__":
        os.register_at_fork(after_in_child=function)
    else:
        function()


match os.environ.get("SLOW_STEP"):
    case "starting":
        in_each_worker(lambda: dawdle(0.5))
    case "reading":
        ImageFile.read = slowed(ImageFile.read, 0.2)
    case "stuck":
        ImageFile.read = slowed(ImageFile.read, 100)
    case "sending":
        in_each_worker(lambda: setattr(Connection, "_send_bytes", send_half))
    case "typesetting":
        from thermo_pipeline.report.renderers import typesetting

        typesetting._TYPESETTER = (
            "import os, time; open(os.path.join(os.environ['MARKS'], str(os.getpid())), 'w'); time.sleep(100)"
        )
    case "writing":
        files._duplicate = slowed(files._duplicate, 0.5)

if __name__ == "__main__":
    main()
