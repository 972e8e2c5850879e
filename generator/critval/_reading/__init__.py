"""Reading files as people save them. docs/files.md says what is accepted."""
