"""Ways to damage a file. Most keep its structure, so that the damage gets past the first check."""

import csv
import io
import json
import math
import re
import struct
import zipfile

NUMBERS = (
    *(
        "0",
        "-0",
        "-1",
        "1",
        "0.001",
        "1e-320",
        "1e-7",
        "1e7",
        "1e15",
        "1e308",
        "-1e308",
        "1e999",
        "9" * 400,
        "9" * 5000,
    ),
    *(
        "nan",
        "NaN",
        "inf",
        "-Infinity",
        "1,5",
        "1.2.3",
        "½",
        "²",
        "①",
        "٣",
        "１２",
        "0x10",
        "1_0",
        "1/0",
        "5-3",
        "100%",
    ),
    *("180", "-90", "360", "2147483648", "18446744073709551616", "1048577", "60-", "0 x 0", "1e999 m", "0 h", ">100"),
)
DATES = (
    *("0000-00-00", "0001-01-01", "9999-12-31", "2099-12-31 23:59:60", "2000-01-01 00:00", "29/2/2027", "31/12/99"),
    *(
        "2027-04-04 02:30",
        "2027-09-26 02:30",
        "2027-05-17T20:00Z",
        "2027-05-17 999:59",
        "24:00",
        "00:00:00",
        "79999.99",
    ),
    *("1/2/2027", "13pm", "-1:00", "Mon 2 Mar 2027", "2/3/2027 12:00 +13:00"),
)
WORDS = (
    *(
        "",
        " ",
        '"',
        "'",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\x00",
        "\x0b",
        "\x1b",
        "\x85",
        "\uffff",
        "\ud800",
        "\u202e",
        "İß",
    ),
    *("{0}", "%s", "\\", "=1+1", "#N/A", "<b>", "&#0;", "_x0000_", "_xD800_", "(", "[", "*", "🚜", "ditto", "Total"),
    *("POINT EMPTY", "POLYGON((0 0,0 0,0 0,0 0))", "POLYGON((0 0,9 9,9 0,0 9,0 0))", "CIRCULARSTRING(0 0,1 1,2 0)"),
    *("EPSG:0", "EPSG:4978", "EPSG:3031", "EPSG:27200", "A1:XFD1048576", "XFD1048576"),
)
# Long runs of these make a careless pattern backtrack, or a recursive reader overflow.
RUNS = (" ", "1", "1 ", "1,", "1.", "a", "a ", "(", "x", "2 x ", "-", ",", "\n", '"', "[", "<a>", "GEOMETRYCOLLECTION(")
JSON_VALUES = (None, True, [], {}, [[]], [None], 0, -1, 1e-320, 1e-6, 1e7, 1e308, math.nan, math.inf, 10**400)
PACKED = (
    *(struct.pack(f"{order}I", number) for order in "<>" for number in (0, 1, 0xFFFF, 0x7FFFFFFF, 0xFFFFFFFF)),
    *(struct.pack("<d", number) for number in (math.nan, math.inf, 1e308, 0)),
)
_TOKEN = re.compile(rb'-?\d+(?:\.\d+)?|(?<==")[^"<]*(?=")|(?<=>)[^<>]+(?=<)|[A-Za-z]+')


def mutated(content, chance):
    if zipfile.is_zipfile(io.BytesIO(content)) and chance.random() < 0.9:
        return _inside_zip(content, chance)
    for _ in range(chance.choice([1, 1, 1, 2, 3])):
        if b"\x00" in content:
            ways = [_bytes, _bytes, _bytes, _token]
        elif content.startswith(b"{"):
            ways = [_json, _json, _json, _json, _token, _bytes]
        elif content.startswith((b"<", b"%PDF")):
            ways = [_token, _token, _token, _bytes]
        else:
            ways = [_cells, _cells, _cells, _token, _bytes]
        content = chance.choice(ways)(content, chance)
    return content


def zipped(parts):
    """The same parts always give the same bytes."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_STORED if name == "mimetype" else 8)
    return file.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _odd_text(chance, original=""):
    if chance.random() < 0.15:
        text = chance.choice(RUNS) * chance.choice([30, 300, 3000, 60_000]) + chance.choice(["", "!"])
    else:
        text = chance.choice(chance.choice([NUMBERS, NUMBERS, DATES, WORDS]))
    return chance.choice([text, text, text, original + text, f"{text} {original}"])


def _encoded(text):
    return text.encode(errors="surrogatepass")


def _inside_zip(content, chance):
    parts = unzipped(content)
    names = [name for name in parts if not re.search("theme|docProps", name)]
    with_cells = [name for name in names if re.search("worksheets/|sharedStrings|content.xml", name)]
    name = chance.choice(chance.choice([names, with_cells or names]))
    way = chance.randrange(20)
    if way == 0:
        del parts[name]
    elif way == 1:
        parts[name] = chance.choice([b"", content, parts[chance.choice(names)]])
    else:
        parts[name] = mutated(parts[name], chance)
    return zipped(parts)


def _bytes(content, chance):
    # Half of it goes to the start, where a binary format keeps its sizes.
    start = chance.randrange(chance.choice([len(content), min(len(content), 200)]) + 1)
    other = chance.randrange(len(content) + 1)
    splinter = chance.choice([chance.randbytes(1), chance.choice(PACKED), content[other : other + 40], b""])
    replaced = chance.choice([len(splinter)] * 6 + [0, 1, 40, len(content)])
    return content[:start] + splinter + content[start + replaced :]


def _token(content, chance):
    tokens = list(_TOKEN.finditer(content))
    if not tokens:
        return _bytes(content, chance)
    token = chance.choice(tokens)
    text = _encoded(_odd_text(chance, token[0].decode(errors="replace")))
    if chance.random() < 0.2:
        text = chance.choice(tokens)[0]
    return content[: token.start()] + text + content[token.end() :]


def _cells(content, chance):
    text = content.decode(errors="replace")
    separator = max(",;\t", key=text.count)
    rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    rows = [row or [""] for row in rows] or [[""]]
    # Half of it goes to the first rows, where the headings are.
    row = chance.choice(chance.choice([rows, rows[:3]]))
    column = chance.randrange(len(row))
    way = chance.randrange(14)
    if way == 0:
        rows.remove(row)
    elif way == 1:
        rows.insert(chance.randrange(len(rows)), row)
    elif way == 2:
        rows = rows[: chance.randint(1, 3)]
    elif way == 3:
        rows = [other[:column] + other[column + 1 :] for other in rows]
    elif way == 4:
        rows = [other + other[column : column + 1] for other in rows]
    elif way == 5:
        odd = _odd_text(chance)[:500]
        for other in rows[rows.index(row) :]:
            other[column : column + 1] = [odd]
    elif way == 6:
        row[column] = chance.choice(chance.choice(rows))
    elif way == 7:
        rows = list(zip(*rows, strict=False))
    else:
        row[column] = _odd_text(chance, row[column])
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    return _encoded(file.getvalue())


def _json(content, chance):
    try:
        data = json.loads(content)
        places = list(_places(data))
        holder, key = chance.choice(places)
        way = chance.randrange(8)
        if way == 0:
            del holder[key]
        elif way == 1:
            other_holder, other_key = chance.choice(places)
            holder[key] = json.loads(json.dumps(other_holder[other_key]))
        elif way == 2:
            holder[key] = [holder[key]] * chance.choice([1, 2, 60])
        elif way == 3 and isinstance(holder, dict):
            holder[_odd_text(chance, key)] = holder.pop(key)
        elif way == 4:
            holder[key] = _odd_text(chance)
        else:
            holder[key] = chance.choice(JSON_VALUES)
        return json.dumps(data).encode()
    except (ValueError, IndexError, RecursionError):
        # An earlier mutation has left no JSON to work on.
        return _token(content, chance)


def _places(holder):
    for key in holder if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from _places(holder[key])
