"""Keeps a request's calls in one block of memory.

CPython stacks its frames in blocks of 16 KB, and returns a block to the system as soon as it is empty. A loop whose
calls straddle the end of a block therefore maps and unmaps memory on every pass. Templates nest deeply enough for that,
and whether it happens is down to the depth of the server's own calls. It can make a long sheet take twice as long.
Recent builds of Python 3.13 keep a spare block, so this can go once 3.11 and 3.12 are no longer supported.
"""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

Respond = Callable[[HttpRequest], HttpResponse]

# A block doubles until it holds the frame. So a frame of just over 256 KB gets 512 KB, and leaves the rest for others.
_FRAME_SLOTS = 2**15


def one_block_middleware(get_response: Respond) -> Respond:
    def respond(request: HttpRequest) -> HttpResponse:
        return get_response(request)

    respond.__code__ = respond.__code__.replace(co_stacksize=_FRAME_SLOTS)
    return respond
