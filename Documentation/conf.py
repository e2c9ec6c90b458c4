# SPDX-License-Identifier: GPL-2.0
"""Sphinx configuration. "make docs" supplies the kernel's kernel-doc extension."""

import os
import sys
from pathlib import Path

top = Path(__file__).resolve().parent.parent
kernel_tools = Path(os.environ["IOLINK_KERNEL_TOOLS"])
sys.path.insert(0, str(kernel_tools / "Documentation/sphinx"))
os.environ["srctree"] = str(top)

project = "IO-Link for Linux"
html_title = project
html_show_copyright = False
html_theme_options = {"page_width": "1100px", "sidebar_width": "260px"}
primary_domain = "c"
highlight_language = "none"

extensions = ["kerneldoc"]
kerneldoc_bin = str(kernel_tools / "scripts/kernel-doc")
kerneldoc_srctree = str(top)
c_id_attributes = ["__iomem", "__must_check", "__packed", "__rcu", "__user"]
