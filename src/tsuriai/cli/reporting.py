"""The old place of Reporter."""

from .printing import Reporter as Reporter
