"""Every speed measurement, in one run. With --write, it renews docs/speed.md."""

import os

import campaign
import peers
import scaling
import startup
from common import hardware, publish

if __name__ == "__main__":
    publish("speed.md", "hardware", f"Measured on {os.cpu_count()} cores of {hardware()}.")
    for part in (peers, scaling, startup, campaign):
        part.main()
