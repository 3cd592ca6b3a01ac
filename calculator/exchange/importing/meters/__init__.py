"""Logs as sound and vibration meters save them, or any table of times and levels."""

from calculator.exchange.importing.meters.reader import Recognised, read_log
from calculator.exchange.importing.meters.roles import Question

__all__ = ["Question", "Recognised", "read_log"]
