import sys

import markupsafe

print(markupsafe.escape(f"Python 3.{sys.version_info[1]} from {sys.base_prefix}"))
