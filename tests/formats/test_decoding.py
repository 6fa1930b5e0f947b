"""Files as editors save them."""

import pytest

import exactgames as eg
from exactgames.formats.decoding import assumed_encoding, decode
from exactgames.support.errors import InputWarning
from tests.formats.games import named

pytestmark = pytest.mark.filterwarnings("error::exactgames.support.errors.InputWarning")
PAYOFFS = '<data key="payoffs">[0, 1]</data>'
TEXTS = {
    "json": '{"format": "exactgames-game/1",\n"players": [{"name": "Zoë", "payoffs": [0, 1]}]}\n',
    "nfg": 'NFG 1 R "" { "Zoë" }\n{ 2 }\n0 1\n',
    "agg": '#AGG\n# exactgames-player ["Zoë"]\n1 2 0\n2\n0 1\n0\n0\n0 0\n0 1\n',
    "graphml": f'<graphml>\n<graph><node id="Zoë">{PAYOFFS}</node></graph></graphml>\n',
}


@pytest.mark.parametrize("kind", TEXTS)
def test_unicode_with_any_line_ends(kind, tmp_path):
    text, path = TEXTS[kind], tmp_path / "game"
    layouts = [text.strip(), f"\n\n{text}\n", text.replace("\n", "\r\n"), text.replace("\n", "\r")]
    for layout in layouts:
        forms = [layout.encode(e) for e in ("utf-8", "utf-16-le", "utf-16-be")]
        forms += [f"\ufeff{layout}".encode(e) for e in ("utf-8", "utf-16-le", "utf-16-be")]
        for data in [*forms, layout.encode("utf-32")]:
            path.write_bytes(data)
            assert eg.read(path) == named(["Zoë"]), data


@pytest.mark.parametrize("kind", TEXTS)
def test_a_code_page_is_named_or_guessed_aloud(kind, tmp_path):
    path = tmp_path / "game"
    path.write_bytes(TEXTS[kind].encode("cp1252"))
    with pytest.warns(InputWarning, match="Windows-1252.*Zoë"):
        assert eg.read(path) == named(["Zoë"])
    path.write_bytes(TEXTS[kind].replace("Zoë", "Зоя").encode("cp1251"))
    assert eg.read(path, encoding="cp1251") == named(["Зоя"])


def test_what_a_file_says_of_itself_comes_first():
    xml = '<?xml version="1.0" encoding="ISO-8859-2"?><a>ł</a>'
    with assumed_encoding("cp1251"):
        assert decode(xml.encode("iso-8859-2"), "f") == xml
        assert decode("ł".encode(), "f") == "ł"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Zoë\n".encode() + b"Jos\xe9", "line 2: .*partly UTF-8"),
        (b"a\n\n\x81", "line 3: the encoding is not UTF-8"),
        ("abc".encode("utf-16")[:-1], "not valid utf-16"),
        (b"PK\x03\x04", "workbook"),
    ],
)
def test_what_cannot_be_decoded(data, message):
    with pytest.raises(eg.InputError, match=message):
        decode(data, "f")


@pytest.mark.parametrize("encoding", ["nonsense", "zlib", "rot13"])
def test_an_unknown_encoding(encoding):
    with pytest.raises(eg.InputError, match="is unknown"):
        eg.read("example:quadratic", encoding=encoding)
