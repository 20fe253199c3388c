"""The offline stage: file formats, rig recognition, family building, reports and commands."""
