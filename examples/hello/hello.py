import sys

print(f"Hello, {' '.join(sys.argv[1:])}!")
