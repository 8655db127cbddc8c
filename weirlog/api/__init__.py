"""The REST API and the tablets' sync endpoint."""
