"""Bodies: rigs, markers, the athlete and its key poses."""
