"""The ``posydon`` command."""
