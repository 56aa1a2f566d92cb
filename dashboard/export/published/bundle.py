"""The page's JavaScript modules as one script, since a lone file has nothing to import from."""

import posixpath
import re

from dashboard.components.resources import read_asset

_IMPORT = re.compile(r'^import \{([^}]*)\} from "([^"]+)"$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:function|class|const) (\w+))", re.MULTILINE)
_UNSAFE = re.compile(r"^(import|export)\b.*|</script|<!--", re.MULTILINE | re.IGNORECASE)


def bundle(entry: str) -> str:
    """An expression whose value is the exports of `entry`, a path under assets/js."""
    modules: dict[str, str] = {}

    def add(path: str) -> str:
        def imported(found: re.Match[str]) -> str:
            source = add(posixpath.normpath(posixpath.join(posixpath.dirname(path), found[2])))
            return f"const {{{found[1].replace(' as ', ': ')}}} = {source}"

        name = f'modules["{path}"]'
        if path not in modules:
            text = read_asset(f"js/{path}")
            body = _EXPORT.sub("", _IMPORT.sub(imported, text))
            if found := _UNSAFE.search(body):
                raise ValueError(f"assets/js/{path} cannot go into a published file, because of: {found[0]}")
            modules[path] = f"{name} = (() => {{\n{body}return {{{', '.join(_EXPORT.findall(text))}}}\n}})();\n"
        return name

    whole = add(entry)
    return f'(() => {{\n"use strict";\nconst modules = {{}};\n{"".join(modules.values())}return {whole}\n}})()'
