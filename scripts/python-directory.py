# SPDX-License-Identifier: GPL-2.0
"""Print the directory below a prefix where this Python looks for packages."""

import site
import sys
import sysconfig

prefix = sys.argv[1]
# Debian's are not where sysconfig says.
searched = [path for path in site.getsitepackages() if path.startswith(f"{prefix}/lib")]
print(searched[0] if searched else sysconfig.get_path("purelib", "posix_prefix", {"base": prefix}))
