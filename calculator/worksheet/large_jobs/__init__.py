"""Requests that take long are answered by other processes, so that they do not hold up everyone's typing.

Python runs one thread of a process at a time. So the server's own process hands such a request over whole, to a worker
that runs the same site at a lower priority, and passes the answer on.
"""
