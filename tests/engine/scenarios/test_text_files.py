"""Encodings and look-alike spaces in text files."""

import pytest

from engine import InputError
from engine.scenarios.text_files import marked_encoding, parse_toml


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("name", ["Ours", "Наше обследование рабочей силы" * 20])
def test_every_unicode_encoding_is_recognised_in_any_language(encoding, name):
    assert parse_toml(f'name = "{name}"\n'.encode(encoding), "ours.toml").data == {"name": name}


def test_a_stray_zero_is_no_sign_of_a_wide_encoding():
    assert marked_encoding(b"sex,ho\0urs") == ""


@pytest.mark.parametrize("line", ["rho\xa0= 1", "rho =\xa01", "\xa0\xa0rho = 1", "rho = 1\u202f000", "rho = 1\xa0"])
def test_a_non_breaking_space_is_named(line):
    with pytest.raises(InputError, match="line 2 has a non-breaking space"):
        parse_toml(f"version = 1\n{line}\n".encode(), "ours.toml")


def test_a_non_breaking_space_is_blamed_only_where_it_is_the_cause():
    assert parse_toml('name = "a\xa0b" # c\xa0d'.encode(), "ours.toml").data == {"name": "a\xa0b"}
    with pytest.raises(InputError, match="Invalid value"):
        parse_toml("name = ours # c\xa0d\n".encode(), "ours.toml")
    with pytest.raises(InputError, match="line 1: there is a non-breaking space"):
        parse_toml("rho\xa0= 1".encode("cp1252"), "ours.toml")
