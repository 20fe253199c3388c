"""Motion capture file formats. Units and axes are converted here and nowhere else."""
