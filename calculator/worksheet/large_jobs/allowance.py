"""How much of the server's time an address with no account may spend on large jobs. Every process shares the count."""

import math
import time

from django.conf import settings
from django.core.cache import cache

from calculator.assessment.formatting import counted
from calculator.worksheet.rate_limits import TooOftenError

# Shorter jobs are free, so that a program can send any number of ordinary documents.
_FREE_S = 0.5
# Each second of work takes this many to earn back.
_EARNING_S = 6


def _key(address: str) -> str:
    return f"large-jobs:{address}"


def _owed_s(address: str) -> float:
    """How long until the address has its whole allowance again."""
    return max(0.0, float(cache.get(_key(address), 0)) - time.time())


def check(address: str) -> None:
    allowance_s = settings.LARGE_JOB_ALLOWANCE_S
    wait_s = math.ceil(_owed_s(address) - _EARNING_S * allowance_s)
    if wait_s > 0:
        raise TooOftenError(
            f"This address has reached the limit for large jobs: {counted(allowance_s, 'second')} of work at once, "
            f"then {60 // _EARNING_S} seconds a minute. Try again in {counted(wait_s, 'second')}. "
            "Small jobs and people who are signed in are not limited.",
            wait_s,
        )


def spend(address: str, processor_s: float) -> None:
    if processor_s > _FREE_S:
        owed_s = _owed_s(address) + _EARNING_S * processor_s
        cache.set(_key(address), time.time() + owed_s, math.ceil(owed_s))
