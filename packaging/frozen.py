"""Where both built programs begin. Each knows itself by the name of its file."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "pace":
    import terminal.cli

    terminal.cli.main()
else:
    import widgets.app

    sys.exit(widgets.app.main())
