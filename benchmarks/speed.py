"""Every speed measurement, in one run. With --write, it renews docs/speed.md."""

import os
import subprocess
import sys
from pathlib import Path

from common import hardware, publish

if __name__ == "__main__":
    publish("speed.md", "hardware", f"Measured on {os.cpu_count()} cores of {hardware()}.")
    # A process each: a child's peak memory starts from its parent's.
    for part in ("whole_command", "campaign", "waves", "startup", "peers", "limits", "scaling"):
        script = Path(__file__).with_name(f"{part}.py")
        subprocess.run([sys.executable, script, *sys.argv[1:]], check=True)
