import sys

from firmvol.cli import main

sys.exit(main())
