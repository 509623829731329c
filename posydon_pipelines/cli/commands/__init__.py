"""One module per command: ``add_arguments`` declares its flags, and ``execute`` imports and runs it."""
