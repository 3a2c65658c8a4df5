"""Files as people save them: text, tables and TOML in; whole files out."""
