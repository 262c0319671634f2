import sys

from widgets.app import main

sys.exit(main())
