"""The owners' page of switches. What a switch does is in `escrutinio.switches`."""
