"""Sphinx's settings for the manual's site: sphinx-build -W docs build/manual"""

import tsuriai

project = "tsuriai"
release = tsuriai.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_show_copyright = False
myst_heading_anchors = 3
add_module_names = False
autodoc_typehints = "none"  # the docstrings give each type, with its unit
default_role = "literal"
napoleon_attr_annotations = False
napoleon_use_ivar = True
napoleon_use_rtype = False


def setup(app):
    """Show the blocks of expected output as plain text."""
    from pygments.lexers.special import TextLexer

    app.add_lexer("output", TextLexer)
