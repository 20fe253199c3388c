"""The editor. These modules hold its state and do its work; `ui` draws it."""
