"""Offline work: file formats, rig recognition, family building, reports and commands."""
