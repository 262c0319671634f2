"""The `pace` command. Internal: the command line is the way in."""

import logging
import os
import sys

from terminal.errors import BadInput


def main() -> None:
    from terminal.cli.app import app

    logging.basicConfig(format="Warning: %(message)s")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe cannot show every title
    try:
        app(prog_name="pace")
    except BadInput as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on its way out
