"""Speed and memory, each beside a baseline measured in the same run. Each `bench_*.py` is one benchmark."""
